import { version } from '../../../package.json';
import type { PixelWork } from './frame-cost';

export interface CheckResult {
  name: string;
  passed: boolean;
  /** The largest over all pixels; NaN if the check could not run. */
  error: number;
  bound: number;
  unit: string;
}

export interface FrameResult extends PixelWork {
  name: string;
  /** In pixels. */
  side: number;
  milliseconds: number;
}

export interface Findings {
  /** The browser, the GPU and its limits. */
  facts: Record<string, string>;
  checks: CheckResult[];
  frames: FrameResult[];
  /** What kept a part from running. */
  problems: string[];
}

export interface ComputerReport extends Findings {
  passed: boolean;
  /** All of it, for a bug report. */
  text: string;
}

const EXTENSIONS = ['OES_texture_float_linear', 'EXT_color_buffer_float'];

export function browserFacts(): Record<string, string> {
  return {
    amrscope: version,
    Browser: navigator.userAgent,
    Computer: `${navigator.hardwareConcurrency} threads, pixel ratio ${devicePixelRatio}`,
  };
}

export function gpuFacts(gl: WebGL2RenderingContext): Record<string, string> {
  const info = gl.getExtension('WEBGL_debug_renderer_info');
  const limits = {
    '2D textures': gl.MAX_TEXTURE_SIZE,
    '3D textures': gl.MAX_3D_TEXTURE_SIZE,
    samplers: gl.MAX_TEXTURE_IMAGE_UNITS,
    uniforms: gl.MAX_FRAGMENT_UNIFORM_VECTORS,
  };
  const supported = gl.getSupportedExtensions() ?? [];
  return {
    GPU: gl.getParameter(info?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER),
    Limits: Object.entries(limits)
      .map(([name, limit]) => `${name} ${gl.getParameter(limit)}`)
      .join(', '),
    Extensions: EXTENSIONS.map((name) => `${name} ${supported.includes(name) ? 'yes' : 'no'}`).join(', '),
  };
}

/** Pads the cells to their columns. Those in `numeric` are aligned right. */
function aligned(rows: string[][], numeric: number[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    numeric.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

function checkLines(checks: CheckResult[]): string[] {
  const rows = checks.map(({ name, passed, error, bound, unit }) => [
    name,
    passed ? 'ok' : 'FAILED',
    ...[error, bound].map((number) => number.toExponential(1)),
    unit,
  ]);
  return aligned([['Check', 'Result', 'Error', 'Bound', ''], ...rows], [2, 3]);
}

function frameLines(frames: FrameResult[]): string[] {
  const rows = frames.map(({ name, side, milliseconds, samples, searches, fetches }) => [
    name,
    `${side} x ${side}`,
    milliseconds.toFixed(milliseconds < 10 ? 2 : 0),
    ...[samples, searches, fetches].map((count) => count.toFixed(1)),
  ]);
  const headings = ['Frame', 'Pixels', 'ms', 'Samples', 'Searches', 'Fetches'];
  return [...aligned([headings, ...rows], [2, 3, 4, 5]), 'The counts are means for a pixel.'];
}

export function reportOf(findings: Findings): ComputerReport {
  const { facts, checks, frames, problems } = findings;
  const passed = problems.length === 0 && checks.every((check) => check.passed);
  const parts = [
    Object.entries(facts).map(([name, value]) => `${name}: ${value}`),
    problems.map((problem) => `FAILED: ${problem}`),
    checks.length > 0 ? checkLines(checks) : [],
    frames.length > 0 ? frameLines(frames) : [],
  ];
  const text = parts.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'));
  return { ...findings, passed, text: text.join('\n\n') };
}
