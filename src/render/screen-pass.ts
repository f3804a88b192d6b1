import {
  BufferGeometry,
  Camera,
  GLSL3,
  type IUniform,
  type Material,
  Mesh,
  RawShaderMaterial,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import vertexShader from './shaders/fullscreen.vert.glsl?raw';

const PRECISION = 'precision highp float;\nprecision highp int;\n';

/** Every shader here places its own vertices, so this camera is never looked through. */
export const NO_CAMERA = new Camera();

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

const triangle = new Mesh(new BufferGeometry());
triangle.geometry.setDrawRange(0, 3);
triangle.frustumCulled = false;

/** Runs a fragment shader over the target's viewport, or over the canvas. */
export function drawScreen(
  renderer: WebGLRenderer,
  material: Material,
  target: WebGLRenderTarget | null,
): void {
  triangle.material = material;
  renderer.setRenderTarget(target);
  renderer.render(triangle, NO_CAMERA);
}
