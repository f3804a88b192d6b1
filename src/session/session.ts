import { shallow } from 'zustand/shallow';
import { createStore, type StoreApi } from 'zustand/vanilla';
import type { Display, DisplayStatus } from '../render/frame/display';
import type { Scene } from '../render/frame/scene';
import { fieldLayer } from '../render/frame/scene';
import type { CompletedView } from '../view/defaults/complete-view';
import { completeView, mergedView } from '../view/defaults/complete-view';
import { UndoHistory } from '../view/history';
import { describeDropped } from '../view/link/link';
import type { Look, View } from '../view/view';
import { withoutLook } from '../view/view';
import type { Job } from '../worker/protocol';
import { cancellation, isCancellation, PRIORITIES } from '../worker/protocol';
import type { Platform, RefCounted } from './data-source';
import { DataSource } from './data-source';
import { HeldView } from './held-view';
import { MemoryBudgets } from './memory-budgets';
import type { Resource } from './needs';
import { keyOf, loadTargetOf, neededResources } from './needs';
import type { Need } from './scheduler';
import { Scheduler } from './scheduler';
import type { Displayed, Loaded, LoadTarget, Purpose, Requested, SessionState } from './state';
import { initialState, isOpening, isSettled, jobOf, NO_DETAIL } from './state';

export interface SessionOptions {
  platform: Platform;
  /** Called when there is first something to draw, so that an empty page needs neither WebGL nor its code. */
  createDisplay(onStatus: (status: DisplayStatus) => void): Promise<Display>;
  purpose?: Purpose;
}

/** Orders drops, links and calls as the user gave them, though some take longer than others to parse. */
class RequestOrder {
  private given = 0;
  private newest = 0;

  next(): number {
    return ++this.given;
  }

  /** Supersedes all earlier requests. Returns false if a later one has done so first. */
  supersede(id: number): boolean {
    this.newest = Math.max(this.newest, id);
    return this.newest === id;
  }

  isSuperseded(id: number): boolean {
    return this.newest > id;
  }
}

interface Waiter {
  /** Whether a later request still brings what this one asked for. */
  isKept(requested: Requested): boolean;
  name: string;
  resolve(): void;
  reject(error: unknown): void;
}

function resourcesOf({ requested, displayed, loaded }: SessionState): RefCounted[] {
  const ahead = loaded?.result instanceof Error ? undefined : loaded?.result.dataset;
  return [requested?.source, displayed?.dataset, displayed?.dataset.source, ahead].filter(
    (each) => each !== undefined,
  );
}

function sceneOf({ dataset, volume, stream, color, particles }: Loaded): Scene {
  const cloud = particles?.cloud;
  return {
    space: dataset.space,
    layers: [
      fieldLayer(volume, stream.firstSummary.distribution, color?.layer),
      ...(cloud ? [{ kind: 'particles', cloud } as const] : []),
      { kind: 'outlines', patches: dataset.patches },
    ],
  };
}

/**
 * One viewer's state, and all that changes it. Commands change what is requested; `reconcile` then starts the jobs
 * that bring what is displayed up to it. It needs no DOM, and any number can live side by side.
 */
export class Session {
  readonly store: StoreApi<SessionState>;
  readonly scheduler: Scheduler;
  readonly order = new RequestOrder();
  readonly undoHistory = new UndoHistory();
  readonly platform: Platform;
  readonly budgets: MemoryBudgets;
  /** What the fields of the displayed source looked like when they were last shown. */
  looks = new Map<string, Look>();
  heldView = new HeldView();
  /** Aborted by the user's next move through a series. */
  stepping = new AbortController();
  display?: Display;
  private readonly ended = new AbortController();
  private opening?: Promise<Display>;
  private waiters: Waiter[] = [];
  /** The resources that the state refers to, each with the function that releases it. */
  private readonly held = new Map<RefCounted, () => void>();

  constructor(
    private readonly options: SessionOptions,
    private readonly jobFor: (session: Session, resource: Resource) => Need,
  ) {
    this.store = createStore(() => initialState(options.purpose));
    this.platform = options.platform;
    this.budgets = new MemoryBudgets(options.platform.memory);
    this.scheduler = new Scheduler(
      { onJobs: (jobs) => this.store.setState({ jobs }), onFailure: (error) => this.report(error) },
      this.purpose === 'screen' ? undefined : PRIORITIES.export,
    );
  }

  get state(): SessionState {
    return this.store.getState();
  }

  get purpose(): Purpose {
    return this.state.purpose;
  }

  /** Aborts when the session is disposed. */
  get signal(): AbortSignal {
    return this.ended.signal;
  }

  /** Throws if nothing is displayed. */
  get displayed(): Displayed {
    const { displayed } = this.state;
    if (!displayed) throw new Error('No dataset is open.');
    return displayed;
  }

  get aspect(): number {
    const [width, height] = this.display?.pixels ?? [1, 1];
    return width / height;
  }

  async obtainDisplay(): Promise<Display> {
    this.opening ??= this.options.createDisplay((display) => this.update({ display }));
    try {
      this.display = await this.opening;
    } catch (error) {
      this.opening = undefined;
      throw error;
    }
    if (this.signal.aborted) this.display.dispose();
    return this.display;
  }

  update(change: Partial<SessionState>): void {
    if (this.signal.aborted) return;
    const next = { ...this.state, ...change };
    const target = loadTargetOf(next, next.displayed && this.heldView.fieldOf(next.displayed.view));
    const isObsolete = next.loaded && !(target && shallow(keyOf(target), keyOf(next.loaded.target)));
    this.reconcile(isObsolete ? { ...next, loaded: undefined } : next, target);
  }

  /** Shows a failure, unless it is a cancellation. */
  report(error: unknown): void {
    if (!isCancellation(error))
      this.update({ error: error instanceof Error ? error : new Error(String(error)) });
  }

  /** Runs work that the picture waits for, but that `neededResources` does not list. A failure is shown. */
  track(work: (job: Job) => Promise<unknown>): void {
    this.scheduler.run('command', work).catch((error: unknown) => this.report(error));
  }

  addNotices(...notices: string[]): void {
    if (notices.length > 0) this.update({ notices: [...new Set([...this.state.notices, ...notices])] });
  }

  /**
   * Supersedes any earlier request. Resolves once it is displayed. Rejects with its failure, which the state shows too,
   * or with an AbortError if a later request is not `isKept`.
   */
  request(given: Requested, isKept: Waiter['isKept'] = () => false): Promise<void> {
    const { displayed } = this.state;
    const isDisplayedSource = given.source === displayed?.dataset.source;
    const name = isDisplayedSource ? displayed.dataset.summary.name : given.source.name;
    const requested = isDisplayedSource ? this.withoutDisplayedPart(given) : given;
    const superseded = this.waiters.filter((waiter) => !waiter.isKept(given));
    this.waiters = this.waiters.filter((waiter) => !superseded.includes(waiter));
    for (const waiter of superseded) waiter.reject(cancellation(waiter.name));
    const arrival = new Promise<void>((resolve, reject) =>
      this.waiters.push({ isKept, name, resolve, reject }),
    );
    // Most callers leave a failure to the state.
    arrival.catch(() => {});
    if (requested) this.undoHistory.noteRequest();
    this.update({
      requested,
      ...(requested && (!isDisplayedSource || requested.field) && { error: undefined }),
    });
    if (!requested || this.signal.aborted) this.settle(requested && cancellation(name));
    return arrival;
  }

  /** Ends the request with a failure. `rest` is what is left of it. */
  fail(error: unknown, change: Partial<SessionState> = {}, rest?: Requested): void {
    const kept = rest ? this.waiters.filter((waiter) => waiter.isKept(rest)) : [];
    for (const waiter of this.waiters) if (!kept.includes(waiter)) waiter.reject(error);
    this.waiters = kept;
    const requested = rest && this.withoutDisplayedPart(rest);
    this.update({ requested, ...change });
    if (!requested) this.settle();
  }

  /** Ends the request, which is fulfilled, without a new picture. */
  finish(change: Partial<SessionState>): void {
    this.update({ requested: undefined, ...change });
    this.settle();
  }

  /** Cancels what the user is waiting for. What is displayed stays. */
  cancel(): void {
    const { requested, displayed } = this.state;
    jobOf(this.state, 'listing')?.cancel();
    if (requested) this.fail(cancellation(this.waiters[0]?.name ?? requested.source.name));
    else if (displayed && jobOf(this.state, 'color'))
      this.setView({ colorField: displayed.color?.fieldSummary.field ?? null });
  }

  /** Changes some settings of the view. They also apply on top of a pending field or link. */
  setView(part: Partial<View>): void {
    const { displayed, requested } = this.state;
    if (!displayed) return;
    const settings = this.withCameraType(part);
    if (requested && !isOpening(this.state) && (requested.view ?? requested.settings))
      this.update({
        requested: { ...requested, settings: { ...requested.settings, ...withoutLook(settings) } },
      });
    this.replaceView(({ view }) => mergedView(view, settings));
  }

  /** Shows another view of the displayed field. Returns the settings that did not fit. */
  replaceView(wanted: (displayed: Displayed) => Partial<View>): string[] {
    const { displayed } = this.state;
    if (!displayed) return [];
    const { view, dropped } = this.fit(wanted(displayed), displayed);
    this.commit({ ...displayed, view });
    return dropped;
  }

  /** A projection starts orthographic, since only then is it a map of columns. Leaving it restores the perspective. */
  withCameraType(part: Partial<View>): Partial<View> {
    const { view, dataset } = this.displayed;
    const isEntering = part.mode === 'projection' && view.mode !== 'projection';
    const isLeaving = view.mode === 'projection' && part.mode !== undefined && part.mode !== 'projection';
    if (dataset.space.flat || (part.orthographic === undefined && !isEntering && !isLeaving)) return part;
    const { restoresPerspective } = this.state;
    this.update({ restoresPerspective: isEntering && part.orthographic === undefined && !view.orthographic });
    return { orthographic: isEntering || (view.orthographic && !restoresPerspective), ...part };
  }

  /** Completes a view for this data. */
  fit(wanted: Partial<View>, { dataset: { space, summary }, fieldSummary, color }: Loaded): CompletedView {
    const levels = summary.levels.length;
    return completeView(wanted, {
      space,
      levels,
      fieldSummary,
      colorSummary: color?.fieldSummary,
      aspect: this.aspect,
    });
  }

  /**
   * The only way to change the displayed state. `fulfils` also ends the request. Returns false, and changes nothing, if
   * the GPU is out of memory.
   */
  commit(given: Omit<Displayed, 'scene'>, change: Partial<SessionState> = {}, fulfils = false): boolean {
    const { displayed: before, requested } = this.state;
    const { dataset, view } = given;
    const color = view.colorField === null ? undefined : given.color;
    const particles = given.particles?.request.set === view.particles ? given.particles : undefined;
    const next = { ...given, color, particles, loweredBytes: this.budgets.loweredBytes(dataset.source) };
    const hasSameCloud = particles?.cloud === before?.particles?.cloud;
    const hasSameScene =
      before && next.volume === before.volume && color?.layer === before.color?.layer && hasSameCloud;
    const displayed = { ...next, scene: hasSameScene ? before.scene : sceneOf(next) };
    const isSameField = next.stream === before?.stream && color?.stream === before.color?.stream;
    if (hasSameScene) this.display?.setView(view);
    else if (!this.display?.setScene(displayed.scene, view, isSameField && hasSameCloud)) return false;

    const isOtherSource = dataset.source !== before?.dataset.source;
    if (isOtherSource) [this.looks, this.heldView] = [new Map(), new HeldView()];
    // Another output may have other levels, and fitting the view to them is not a change by the user.
    const isRequested =
      dataset === before?.dataset || Boolean(fulfils && (requested?.view ?? requested?.field));
    const isRecorded = this.purpose === 'screen' && !this.state.isPreview;
    const hasSameParticles = dataset === before?.dataset && view.particles === before.view.particles;
    this.update({
      displayed,
      history: isRecorded
        ? this.undoHistory.after(this.state.history, view, { isOtherSource, isRequested })
        : this.state.history,
      ...(!isSameField && { detail: NO_DETAIL }),
      ...(!hasSameParticles && { picked: undefined }),
      ...((isOtherSource || view.plot !== before?.view.plot) && { plot: undefined }),
      ...(isOtherSource && { restoresPerspective: false }),
      ...(fulfils && { requested: undefined }),
      ...change,
    });
    if (fulfils) this.settle();
    return true;
  }

  /** Resolves once the state meets `condition`, or the session is disposed. */
  until(condition: (state: SessionState) => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = (): void => {
        if (!condition(this.state) && !this.signal.aborted) return;
        unsubscribe();
        resolve();
      };
      const unsubscribe = this.store.subscribe(check);
      check();
    });
  }

  /** Resolves once all that the picture needs is read. */
  async settled(): Promise<void> {
    do await this.until(isSettled);
    while (!isSettled(this.state) && !this.signal.aborted);
  }

  /** Resolves once the picture is final, too. */
  async idle(): Promise<void> {
    do {
      await this.settled();
      if (this.state.displayed) await this.display?.idle();
    } while (!isSettled(this.state) && !this.signal.aborted);
  }

  /** A session that starts from what this one displays, and shares its readers and bricks. The caller disposes it. */
  fork(display: Display, purpose: Purpose, withSeries = false): Session {
    const { displayed, series, measuredColumns } = { ...this.state, displayed: this.displayed };
    const fork = new Session(
      { platform: this.platform, createDisplay: async () => display, purpose },
      this.jobFor,
    );
    fork.display = display;
    fork.looks = new Map(this.looks);
    fork.budgets.copy(this.budgets, displayed.dataset.source);
    display.setScene(displayed.scene, displayed.view);
    fork.update({
      displayed,
      measuredColumns,
      series: withSeries && series ? { ...series, direction: 1, playing: false } : undefined,
    });
    return fork;
  }

  /** Cancels the session's jobs, and releases its workers and textures. */
  dispose(): void {
    if (this.signal.aborted) return;
    this.stepping.abort();
    this.settle(cancellation(this.waiters[0]?.name ?? 'The data'));
    this.ended.abort();
    this.reconcile(initialState(this.purpose), undefined);
    this.scheduler.dispose();
    this.display?.dispose();
  }

  /** Stores the state, and brings the jobs and the references into line with it. */
  private reconcile(state: SessionState, target: LoadTarget | undefined): void {
    this.state.displayed?.dataset.source.cache.pin(this, undefined);
    state.displayed?.dataset.source.cache.pin(this, state.displayed.families);
    for (const resource of resourcesOf(state)) if (!this.held.has(resource)) this.hold(resource);
    // The jobs come first, so that no subscriber sees a session that looks settled and is not.
    this.scheduler.sync(neededResources(state, target).map((resource) => this.jobFor(this, resource)));
    const { jobs, serverWait } = this.state;
    this.store.setState({ ...state, jobs, serverWait }, true);
    const used = resourcesOf(this.state);
    for (const [resource, release] of this.held) if (!used.includes(resource)) release();
  }

  private hold(resource: RefCounted): void {
    const showWait = (): void => {
      const sources = [...this.held.keys()].filter((each) => each instanceof DataSource);
      const serverWait = sources.find((source) => source.serverWait)?.serverWait;
      if (serverWait !== this.state.serverWait) this.store.setState({ serverWait });
    };
    const stopListening = resource instanceof DataSource ? resource.onServerWait(showWait) : undefined;
    resource.retain();
    this.held.set(resource, () => {
      this.held.delete(resource);
      stopListening?.();
      resource.release();
      showWait();
    });
  }

  /** Applies at once what needs no reading, and returns the rest of the request, if any. */
  private withoutDisplayedPart(requested: Requested): Requested | undefined {
    const { dataset, view: shown } = this.displayed;
    const { field, view, settings, link, output = dataset.path } = requested;
    const isOwnLink = !link?.file || output === dataset.path;
    if ((field !== undefined && field !== shown.field) || !isOwnLink) return { ...requested, output };
    if (view ?? settings) {
      const dropped = this.replaceView(() =>
        view ? { ...view, ...settings } : mergedView(shown, settings ?? {}),
      );
      if (link) this.addNotices(...describeDropped(dropped));
    }
    return output === dataset.path
      ? undefined
      : { source: requested.source, output, needsField: requested.needsField };
  }

  private settle(error?: unknown): void {
    for (const { resolve, reject } of this.waiters.splice(0)) {
      if (error) reject(error);
      else resolve();
    }
  }
}
