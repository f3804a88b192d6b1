import type { View } from '../../view/view';
import { contextOf, yieldToPage } from '../gl/webgl';
import { Renderer } from '../renderer';
import { CHECKS, checkedHierarchy, largestError } from './checks';
import { countWork, timeFrame } from './frame-cost';
import { collapsingCloud } from './nested-cubes';
import { browserFacts, type ComputerReport, type Findings, gpuFacts, reportOf } from './report';
import { type FrameMaker, holdField } from './test-scene';

export interface TestOptions {
  signal?: AbortSignal;
  /** Called before each part, with the fraction of the parts that are done. */
  onProgress?(fraction: number): void;
}

const CHECK_SIDE = 64;
const COUNTED_SIDE = 128;
/** Few enough cells a level to build on the main thread. */
const CLOUD_SIDE = 32;
const ZOOM = 2 ** 9;

/** Each frame's side in pixels, and its changes to the first view. */
const FRAMES: Record<string, [number, (first: View) => Partial<View>]> = {
  Volume: [512, () => ({})],
  // Faint enough for long steps.
  'Volume of thin gas': [512, ({ density }) => ({ density: density / 100 })],
  // The field falls as 1/r², so this is the first view's look on a smaller scale. Its rays cost five times as much.
  [`Volume, ${ZOOM} times closer`]: [
    256,
    ({ width, min, max, density }) => ({
      width: width / ZOOM,
      min: min * ZOOM ** 2,
      max: max * ZOOM ** 2,
      density: density * ZOOM,
    }),
  ],
  Maximum: [512, () => ({ mode: 'max' })],
};

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

async function runParts(renderer: Renderer, findings: Findings, options: TestOptions): Promise<void> {
  const { signal, onProgress } = options;
  let done = 0;
  /** One part's failure does not stop the others, unless it takes the context with it. */
  const attempt = async (name: string, part: () => Promise<void>): Promise<void> => {
    onProgress?.(done++ / (CHECKS.length + Object.keys(FRAMES).length));
    await yieldToPage();
    signal?.throwIfAborted();
    const problem = await part().catch(messageOf);
    signal?.throwIfAborted();
    if (renderer.isLost) throw new Error(`${name}: The graphics driver reset.`);
    if (problem !== undefined) findings.problems.push(`${name}: ${problem}`);
  };

  const dataset = checkedHierarchy();
  let held: { field: string; frameOf: FrameMaker } | undefined;
  for (const check of CHECKS) {
    const { name, field, view, bound, unit } = check;
    let error = Number.NaN;
    await attempt(name, async () => {
      if (held?.field !== field) held = { field, frameOf: holdField(renderer, dataset, field) };
      const frame = held.frameOf(CHECK_SIDE, view);
      error = largestError(check, dataset, frame, await renderer.measure(frame, 'NUMBERS'));
    });
    findings.checks.push({ name, passed: error <= bound, error, bound, unit });
  }

  let cloud: FrameMaker | undefined;
  for (const [name, [side, changesTo]] of Object.entries(FRAMES)) {
    await attempt(name, async () => {
      cloud ??= holdField(renderer, collapsingCloud(CLOUD_SIDE), 'density');
      const changes = changesTo(cloud(side).view);
      const milliseconds = await timeFrame(renderer, cloud(side, changes), signal);
      const work = await countWork(renderer, cloud(COUNTED_SIDE, changes));
      if (!renderer.isLost) findings.frames.push({ name, side, milliseconds, ...work });
    });
  }
}

/**
 * Checks the drawing against closed forms and times it, in a WebGL context of its own. What fails is in the report:
 * this rejects only when it is cancelled.
 */
export async function testComputer(options: TestOptions = {}): Promise<ComputerReport> {
  const findings: Findings = { facts: browserFacts(), checks: [], frames: [], problems: [] };
  let renderer: Renderer | undefined;
  try {
    renderer = new Renderer(document.createElement('canvas'));
    Object.assign(findings.facts, gpuFacts(contextOf(renderer.webgl)));
    await runParts(renderer, findings, options);
  } catch (error) {
    options.signal?.throwIfAborted();
    findings.problems.push(messageOf(error));
  } finally {
    renderer?.dispose();
    // A browser has few contexts, and takes the oldest away, which is the viewer's.
    if (renderer) contextOf(renderer.webgl).getExtension('WEBGL_lose_context')?.loseContext();
  }
  return reportOf(findings);
}
