import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium } from '../../scripts/chromium';
import { basisOf } from '../../src/view/camera/camera';
import type { View } from '../../src/view/view';
import { serveCounted, type Way } from './servers';
import { unwatchedPage } from './unwatched-page';

export interface Stage {
  name: string;
  seconds: number;
  /** Received from the server during the stage, and uploaded to the GPU. */
  bytes: number;
  uploaded: number;
  /** Peaks so far, of the page's process with its workers and of the GPU process. */
  pageMegabytes: number;
  gpuMegabytes: number;
  notes: string[];
}

export interface Tour {
  /** A built checkout. */
  checkout: string;
  path: string;
  way: Way;
  /** The number of stages to go through. */
  stages?: number;
  /** A prefix for the paths of screenshots. */
  pictures?: string;
}

/** The camera that "Go to max" gives in the file of 6 GB. It is fixed, since older releases find the maximum later. */
const ZOOM = { center: [0.5, 0.5, 0.5], width: 48 / 1024 };

const COUNT_UPLOADS = `{
  const { texSubImage3D } = WebGL2RenderingContext.prototype;
  window.uploaded = 0;
  WebGL2RenderingContext.prototype.texSubImage3D = function (...given) {
    window.uploaded += 4 * given[5] * given[6] * given[7];
    texSubImage3D.apply(this, given);
  };
}`;

/** Opens a file in a 1280 x 720 window, zooms, pans, goes back, and changes the field and back. */
export async function tour({
  checkout,
  path,
  way,
  stages = Number.POSITIVE_INFINITY,
  pictures,
}: Tour): Promise<Stage[]> {
  statSync(join(checkout, 'dist/index.html'));
  const cache = mkdtempSync(join(tmpdir(), 'amrscope-bench-'));
  const served = await serveCounted(way, checkout, path, cache);
  const browser = await launchChromium();
  try {
    const session = await browser.newBrowserCDPSession();
    const page = await unwatchedPage(session, served.page, { width: 1280, height: 720 });
    await page.evaluate(COUNT_UPLOADS);
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const peakOf = (id: number): number =>
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1]) / 1024;
    const peak = (type: string): number =>
      process.platform === 'linux'
        ? Math.max(...processInfo.filter((each) => each.type === type).map(({ id }) => peakOf(id)))
        : Number.NaN;
    const show = async (part: object): Promise<void> => {
      await page.evaluate(`amrscope.setView(${JSON.stringify(part)}).then(() => amrscope.idle())`);
    };
    const steps: Record<string, () => Promise<unknown>> = {
      async 'first picture'() {
        if (way === 'dropped') await page.pick('#pick-files', path);
        else await page.evaluate(`void amrscope.open(${JSON.stringify(served.source)})`);
        await page.until('amrscope.getView()');
      },
      'final overview': () => page.evaluate('amrscope.idle()'),
      zoom: () => show(ZOOM),
      async 'pan by a fifth'() {
        const { right } = basisOf(await page.evaluate<View>('amrscope.getView()'), false);
        await show({ center: ZOOM.center.map((at, axis) => at + (right[axis] * ZOOM.width) / 5) });
      },
      'going back': () => show(ZOOM),
      slice: () => show({ mode: 'slice' }),
      'another field': () => show({ field: 'temperature' }),
      'the first field again': () => show({ field: 'density' }),
    };
    const done: Stage[] = [];
    for (const [name, step] of Object.entries(steps).slice(0, stages)) {
      const before = {
        time: performance.now(),
        bytes: served.bytes(),
        uploaded: await page.evaluate<number>('uploaded'),
      };
      await step();
      done.push({
        name,
        seconds: (performance.now() - before.time) / 1000,
        bytes: served.bytes() - before.bytes,
        uploaded: (await page.evaluate<number>('uploaded')) - before.uploaded,
        pageMegabytes: peak('renderer'),
        gpuMegabytes: peak('GPU'),
        notes: await page.evaluate<string[]>(
          "[...document.querySelectorAll('.picture-note, [role=alert]')].map((note) => note.textContent)",
        ),
      });
      if (pictures && done.length > 1)
        writeFileSync(`${pictures}-${name.replace(/\W+/g, '-')}.png`, await page.screenshot());
    }
    return done;
  } finally {
    await browser.close();
    served.close();
    rmSync(cache, { recursive: true });
  }
}
