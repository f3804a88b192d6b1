import type { Job } from '../worker/protocol';
import { load, show, showColor, showParticles, shrink } from './loading';
import { measureColumns, measurePlot } from './measuring';
import type { Resource } from './needs';
import { readMeans, readStatisticsWhenIdle, refineAhead, refineVolume, retryRefinement } from './refinement';
import type { Need } from './scheduler';
import { readTimes } from './series';
import type { SessionOptions } from './session';
import { Session } from './session';

const JOBS: Record<Exclude<Resource['kind'], 'load'>, (session: Session, job: Job) => Promise<void>> = {
  show,
  shrink,
  color: showColor,
  particles: showParticles,
  columns: measureColumns,
  means: readMeans,
  refine: refineVolume,
  retry: retryRefinement,
  statistics: readStatisticsWhenIdle,
  ahead: refineAhead,
  plot: measurePlot,
  times: readTimes,
};

/** The grace periods, in milliseconds, of the jobs that a drag requests at every move. */
const GRACE: Partial<Record<Resource['kind'], number>> = { plot: 300, columns: 1000 };

function jobFor(session: Session, resource: Resource): Need {
  const { kind, key } = resource;
  const run = (job: Job): Promise<void> =>
    resource.kind === 'load' ? load(session, resource.target, job) : JOBS[resource.kind](session, job);
  return { kind, key, run, grace: GRACE[kind] };
}

export function createSession(options: SessionOptions): Session {
  return new Session(options, jobFor);
}
