import { delay } from './delay';
import { Painter } from './painter';

/** `gone`: nothing is tried any more, until the user asks or the browser restores it. */
export type ContextState = 'ready' | 'lost' | 'gone';

interface Listener {
  onState(state: ContextState): void;
  /** `wasTooMuch`: the last painter was lost too, before it had finished a picture. */
  onPainter(painter: Painter, wasTooMuch: boolean): void;
}

/** How long the browser gets to restore a context, before each try with a new canvas. */
const WAITS_MILLISECONDS = [1000, 2000, 4000];
/** Each reset can freeze the user's whole screen. */
const MOST_LOSSES_IN_A_ROW = 3;

const GONE =
  'The browser has taken the graphics card away. Press "Try again" on the picture, or restart the browser.';

/** Keeps a working painter. Each context gets its own, since it may come from another GPU with other limits. */
export class Graphics {
  painter: Painter;
  private state: ContextState = 'ready';
  private lossesInARow = 0;
  private recovering?: Promise<void>;
  private onRestored?: () => void;

  constructor(
    public canvas: HTMLCanvasElement,
    private readonly listener: Listener,
  ) {
    this.painter = new Painter(canvas);
    this.watch(canvas);
  }

  /** Tells that the GPU has coped with what it holds. */
  pictureFinished(): void {
    this.lossesInARow = 0;
  }

  tryAgain(): void {
    if (this.state === 'gone') this.recover([0]);
  }

  /** Resolves once there is a painter, or none is to be expected. */
  async settled(): Promise<void> {
    // The event comes some time after the loss.
    while (this.painter.isLost && this.state !== 'gone') await (this.recovering ?? delay(10));
  }

  /** Runs `work` again for as long as it ends with a lost context that comes back. */
  async despiteLosses<Result>(work: () => Promise<Result>): Promise<Result> {
    for (let tries = 0; tries <= MOST_LOSSES_IN_A_ROW; tries++) {
      if (this.painter.isLost) await this.settled();
      const { painter } = this;
      if (painter.isLost) break;
      try {
        const result = await work();
        if (painter.isLost) continue;
        this.pictureFinished();
        return result;
      } catch (error) {
        if (!painter.isLost || (error as Error | undefined)?.name === 'AbortError') throw error;
      }
    }
    throw new Error(this.painter.isLost ? GONE : 'The graphics driver keeps resetting. Try a smaller size.');
  }

  private watch(canvas: HTMLCanvasElement): void {
    canvas.addEventListener('webglcontextlost', (event) => {
      if (canvas !== this.canvas || this.state !== 'ready') return;
      // Without this the browser never restores it.
      event.preventDefault();
      this.painter.dispose();
      if (++this.lossesInARow > MOST_LOSSES_IN_A_ROW) this.enter('gone');
      else this.recover(WAITS_MILLISECONDS);
    });
    canvas.addEventListener('webglcontextrestored', () => {
      if (canvas !== this.canvas) return;
      if (this.lossesInARow <= MOST_LOSSES_IN_A_ROW) this.tryAgain();
      this.onRestored?.();
    });
  }

  private enter(state: ContextState): void {
    this.state = state;
    this.listener.onState(state);
  }

  private recover(waits: readonly number[]): void {
    this.enter('lost');
    this.recovering = this.findPainter(waits).then((found) => {
      this.recovering = undefined;
      if (found) this.listener.onPainter(this.painter, this.lossesInARow > 1);
      this.enter(found ? 'ready' : 'gone');
    });
  }

  private async findPainter(waits: readonly number[]): Promise<boolean> {
    for (const wait of waits) {
      const isRestored = await new Promise<boolean>((resolve) => {
        this.onRestored = () => resolve(true);
        setTimeout(resolve, wait, false);
      });
      if (this.paintOn(isRestored ? this.canvas : (this.canvas.cloneNode() as HTMLCanvasElement)))
        return true;
    }
    return false;
  }

  private paintOn(canvas: HTMLCanvasElement): boolean {
    try {
      this.painter = new Painter(canvas);
    } catch {
      return false;
    }
    if (canvas === this.canvas) return true;
    const hadFocus = document.activeElement === this.canvas;
    this.canvas.replaceWith(canvas);
    this.canvas = canvas;
    this.watch(canvas);
    if (hadFocus) canvas.focus();
    return true;
  }
}
