import '@kitware/vtk.js/Rendering/Profiles/Volume';
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData';
import vtkPiecewiseFunction from '@kitware/vtk.js/Common/DataModel/PiecewiseFunction';
import vtkColorTransferFunction from '@kitware/vtk.js/Rendering/Core/ColorTransferFunction';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow';
import vtkRenderWindowInteractor from '@kitware/vtk.js/Rendering/Core/RenderWindowInteractor';
import vtkVolume from '@kitware/vtk.js/Rendering/Core/Volume';
import vtkVolumeMapper from '@kitware/vtk.js/Rendering/Core/VolumeMapper';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow';
import { Color, SRGBColorSpace } from 'three';
import { vec3 } from '../../src/amr/vec3';
import { toViewCoordinates } from '../../src/render/frame/frame-geometry';
import { BACKGROUNDS, type FrameParams } from '../../src/render/frame/frame-params';
import { basisOf, EYE_DISTANCE, longestSide } from '../../src/view/camera/camera';
import { normalizerOf } from '../../src/view/scale';
import { colorAt, extinctionAt } from '../../src/view/transfer/transfer-function';
import type { Drawing } from '../cases';
import { RESAMPLE_SIDE } from '../cases';
import type { Resample } from './resample';

const TRANSFER_KEYS = 256;

/** vtk.js drops each sample whose opacity is under 0.001, which saves it work and loses all haze. */
const KEEP_FAINT_SAMPLES = {
  OpenGL: {
    ShaderReplacements: [
      { shaderType: 'Fragment', originalValue: 'alpha < EPSILON', replacementValue: 'alpha <= 0.0' },
    ],
  },
};

/** Lengths are in view widths from the view's centre, and values are fractions of the range, with the log taken. */
function imageOf(frame: FrameParams, resample: Resample): vtkImageData {
  const [low, high] = [resample.min, resample.max].map((corner) => toViewCoordinates(frame, corner));
  const spacing = vec3((axis) => (high[axis] - low[axis]) / RESAMPLE_SIDE);
  const normalize = normalizerOf(frame.view);
  const values = resample.values.map((value) => Math.max(-1, Math.min(2, normalize(value))));
  const image = vtkImageData.newInstance();
  image.setDimensions(vec3(() => RESAMPLE_SIDE));
  image.setSpacing(spacing);
  image.setOrigin(vec3((axis) => low[axis] + spacing[axis] / 2));
  image.getPointData().setScalars(vtkDataArray.newInstance({ values }));
  return image;
}

function volumeOf({ view, space, samplesPerCell }: FrameParams, image: vtkImageData): vtkVolume {
  const step = Math.min(...image.getSpacing()) / samplesPerCell;
  const mapper = vtkVolumeMapper.newInstance();
  mapper.setInputData(image);
  mapper.setAutoAdjustSampleDistances(false);
  mapper.setSampleDistance(step);
  mapper.setMaximumSamplesPerRay(Math.ceil(2 * RESAMPLE_SIDE * samplesPerCell));

  const colors = vtkColorTransferFunction.newInstance();
  const opacities = vtkPiecewiseFunction.newInstance();
  for (let key = 0; key <= TRANSFER_KEYS; key++) {
    const at = key / TRANSFER_KEYS;
    const [red, green, blue] = colorAt(view.ramp, at);
    const { r, g, b } = new Color().setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace);
    colors.addRGBPoint(at, r, g, b);
    opacities.addPoint(at, -Math.expm1((-extinctionAt(view, at) * step * view.width) / longestSide(space)));
  }

  const volume = vtkVolume.newInstance();
  volume.setMapper(mapper);
  const property = volume.getProperty();
  property.setRGBTransferFunction(0, colors);
  property.setScalarOpacity(0, opacities);
  property.setScalarOpacityUnitDistance(0, step);
  property.setInterpolationTypeToLinear();
  property.setShade(false);
  return volume;
}

/** Linear light and opacity. The canvas's eight bits would lose all that is faint. */
function drawInFloats(
  gl: WebGL2RenderingContext,
  { width, height }: FrameParams,
  draw: () => void,
): Float32Array {
  const floats = new Float32Array(4 * width * height);
  const target = gl.createRenderbuffer();
  gl.getExtension('EXT_color_buffer_float');
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA16F, width, height);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  draw();
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.FLOAT, floats);
  gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  // A clear ray ends in 0 / 0.
  return floats.map((value) => value || 0);
}

/** The last lines of march.frag.glsl, for which vtk.js has no setting. */
function screenColors(floats: Float32Array, emission: number): Uint8Array {
  const background = new Color(BACKGROUNDS.dark).toArray();
  const color = new Color();
  const pixels = new Uint8Array(floats.length);
  for (let at = 0; at < floats.length; at += 4) {
    const light = vec3(
      (channel) => floats[at + channel] * emission + (1 - floats[at + 3]) * background[channel],
    );
    const peak = Math.max(1, ...light);
    const hex = color.fromArray(light.map((each) => 1 + (each / peak - 1) * peak ** -0.25)).getHex();
    pixels.set([hex >> 16, (hex >> 8) & 255, hex & 255, 255], at);
  }
  return pixels;
}

export function vtkDrawing(frame: FrameParams, resample: Resample): Drawing {
  const renderer = vtkRenderer.newInstance();
  renderer.setBackground(0, 0, 0, 0);
  const volume = volumeOf(frame, imageOf(frame, resample));
  renderer.addVolume(volume);
  const { up, back } = basisOf(frame.view, false);
  const camera = renderer.getActiveCamera();
  camera.setFocalPoint(0, 0, 0);
  camera.setPosition(...vec3((axis) => EYE_DISTANCE * back[axis]));
  camera.setViewUp(up);
  camera.setViewAngle((360 / Math.PI) * Math.atan(0.5 / EYE_DISTANCE));
  renderer.resetCameraClippingRange();

  const screen = vtkOpenGLRenderWindow.newInstance();
  // The first request sets a context's options. vtk.js's own would make it pay for multisampling.
  const gl = screen
    .getCanvas()
    ?.getContext('webgl2', { antialias: false, powerPreference: 'high-performance' });
  if (!gl) throw new Error('vtk.js got no WebGL2 context.');
  screen.setSize(frame.width, frame.height);
  const renderWindow = vtkRenderWindow.newInstance();
  renderWindow.addRenderer(renderer);
  renderWindow.addView(screen);
  const interactor = vtkRenderWindowInteractor.newInstance();
  interactor.setView(screen);
  interactor.initialize();
  const draw = (): void => renderWindow.render();
  function picture(gl: WebGL2RenderingContext): Uint8Array {
    volume.getMapper()?.set({ viewSpecificProperties: KEEP_FAINT_SAMPLES });
    const floats = drawInFloats(gl, frame, draw);
    // The frames that are timed use vtk.js's own shader.
    volume.getMapper()?.set({ viewSpecificProperties: {} });
    return screenColors(floats, frame.view.emission);
  }
  return { gl, draw, picture: () => picture(gl) };
}
