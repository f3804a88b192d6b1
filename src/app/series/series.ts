import type { Input } from '../../worker/dataset-worker';
import { showBuilt } from '../opening/show-field';
import { runQuietTask, trackWork } from '../opening/task';
import { type OpenDataset, type Shown, useStore } from '../store';
import { HeldView } from './held-view';
import { describeSkipped, inTimeOrder, neighbour, type Step, stepsOf } from './outputs';
import { NO_SERIES, updateStep, useSeries } from './series-store';
import { type LoadedStep, StepLoader } from './step-loader';

interface Request {
  step: Step;
  /** On the way through the series, an output without the field is passed over. */
  needsField: boolean;
  settle(failure?: string): void;
}

const shownNow = (): Shown => useStore.getState().shown as Shown;
const isCancellation = (error: unknown): boolean => (error as Error).name === 'AbortError';

/** Several outputs of one selection. It does one thing at a time: the wanted step, else a time, else the next step. */
export class Series {
  readonly input: Input;
  private readonly loader: StepLoader;
  private readonly heldView = new HeldView();
  private readonly untimed: Step[];
  private request?: Request;
  private direction: 1 | -1 = 1;
  private working = false;
  private closed = false;

  constructor(dataset: OpenDataset) {
    this.input = dataset.worker.input;
    this.loader = new StepLoader(dataset);
    const steps = stepsOf(dataset.outputs);
    this.untimed = [...steps];
    useSeries.setState({ ...NO_SERIES, steps, unreadTimes: steps.length });
  }

  /** Resolves to the message of its failure, if any. A later request takes its place. */
  show(step: Step, direction: 1 | -1, needsField = false): Promise<string | undefined> {
    this.request?.settle();
    this.direction = direction;
    const done = new Promise<string | undefined>((settle) => {
      this.request = { step, needsField, settle };
    });
    trackWork(done);
    useSeries.setState({ target: step.path });
    this.loader.hurryTo(step);
    void this.work();
    return done;
  }

  async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    while (!this.closed) {
      if (this.request) await this.serve(this.request);
      else if (this.untimed.length > 0) await this.readTime(this.untimed[0]);
      else {
        const next = this.nextToLoad();
        if (!next) break;
        // A failure is told when the step is asked for.
        await this.loader
          .load(next, this.field, shownNow())
          .catch((error) => isCancellation(error) && this.loader.forget());
      }
    }
    this.working = false;
  }

  close(): void {
    this.closed = true;
    this.request?.settle();
    this.loader.close();
    useSeries.setState(NO_SERIES);
  }

  private get field(): string {
    return this.heldView.fieldOf(shownNow().view);
  }

  private nextToLoad(): Step | undefined {
    const { steps, playing } = useSeries.getState();
    const { dataset } = shownNow();
    const next =
      neighbour(steps, dataset.path, this.direction, playing) ??
      neighbour(steps, dataset.path, this.direction === 1 ? -1 : 1);
    return next && !this.loader.holds(next, this.field) ? next : undefined;
  }

  private async readTime(step: Step): Promise<void> {
    const found = await this.loader.timeOf(step).catch((error: Error) => error);
    if (this.closed) return;
    if (found instanceof Error) this.skip(step, found);
    else updateStep(step.path, found);
    this.untimed.shift();
    const unreadTimes = this.untimed.length;
    useSeries.setState(({ steps }) => ({ unreadTimes, steps: unreadTimes > 0 ? steps : inTimeOrder(steps) }));
  }

  private async serve(request: Request): Promise<void> {
    const { step, needsField } = request;
    let failure: string | undefined;
    try {
      const shown = shownNow();
      const { field } = this;
      if (shown.dataset.path !== step.path) {
        const loaded = await this.loader.load(step, field, shown);
        if (needsField && loaded.built.survey.field !== field)
          throw new Error(`${step.name}: It has no field "${field}".`);
        if (!(await this.putOnScreen(loaded, field))) return;
        updateStep(step.path, { failure: undefined });
      }
    } catch (error) {
      this.loader.forget();
      if (this.closed || isCancellation(error)) return;
      failure = (error as Error).message;
      this.skip(step, error as Error);
    }
    if (this.request !== request) return;
    this.request = undefined;
    useSeries.setState({ target: undefined });
    request.settle(failure);
  }

  /** False if the user has gone to another field or selection meanwhile. */
  private putOnScreen({ dataset, built }: LoadedStep, field: string): Promise<boolean> {
    return runQuietTask(async (task) => {
      const before = shownNow();
      if (this.closed || this.field !== field) return false;
      let [left, asked] = [before.view, {}];
      const wanted = (): typeof asked => {
        left = shownNow().view;
        asked = this.heldView.wanted(left, before.dataset.summary, dataset.summary, built.survey.field);
        return asked;
      };
      await showBuilt(dataset, built, wanted, task);
      this.heldView.remember(left, asked, shownNow().view);
      this.loader.swapWith(before.dataset.worker);
      return true;
    });
  }

  private skip({ path, name }: Step, error: Error): void {
    updateStep(path, { failure: error.message });
    const notice = describeSkipped(name, error);
    useStore.setState(({ notices }) => ({ notices: [...new Set([...notices, notice])] }));
  }
}
