import {
  BufferGeometry,
  GLSL3,
  type IUniform,
  type Material,
  Mesh,
  RawShaderMaterial,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { draw } from './context';
import vertexShader from './shaders/fullscreen.vert.glsl?raw';

/** A sampler is lowp unless told, and phones take that literally. */
const PRECISION = ['float', 'int', 'sampler2D'].map((type) => `precision highp ${type};\n`).join('');

export function glsl(...parts: string[]): string {
  return PRECISION + parts.join('\n');
}

export function screenMaterial(
  fragmentShader: string,
  uniforms: Record<string, IUniform>,
  defines: Record<string, unknown> = {},
): RawShaderMaterial {
  return new RawShaderMaterial({
    glslVersion: GLSL3,
    vertexShader,
    fragmentShader,
    uniforms,
    defines,
    depthTest: false,
    depthWrite: false,
  });
}

const triangle = new Mesh<BufferGeometry, Material>(new BufferGeometry());
triangle.geometry.setDrawRange(0, 3);
triangle.frustumCulled = false;

/** Runs a fragment shader over the target's viewport, or over the canvas. */
export function drawScreen(
  renderer: WebGLRenderer,
  material: Material,
  target: WebGLRenderTarget | null,
): void {
  triangle.material = material;
  draw(renderer, triangle, target);
}
