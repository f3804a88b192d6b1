import type { ParticleCloud, ParticleRequest } from '../../bricks/particle-cloud';
import type { View } from '../../view/view';
import { trackWork } from '../opening/task';
import { theViewer } from '../stage/the-viewer';
import { type OpenDataset, useStore } from '../store';
import { useParticles } from './particle-store';

const lastRead = new WeakMap<OpenDataset, { key: string; cloud: Promise<ParticleCloud> }>();

/** Also called ahead of a step in time, so that its particles appear together with its gas. */
export function readParticles(dataset: OpenDataset, view: View): Promise<ParticleCloud> | undefined {
  const { particles: set, particleSizeBy: sizeBy, particleColorBy: colorBy } = view;
  if (set === null || !dataset.summary.particles.some(({ name }) => name === set)) {
    lastRead.delete(dataset);
    return undefined;
  }
  const request: ParticleRequest = { set, sizeBy, colorBy };
  const key = JSON.stringify(request);
  if (lastRead.get(dataset)?.key !== key)
    lastRead.set(dataset, { key, cloud: dataset.worker.ask((reader) => reader.particles(request)) });
  return lastRead.get(dataset)?.cloud;
}

function draw(cloud?: ParticleCloud, failure?: string): void {
  theViewer().setParticles(cloud);
  useParticles.setState({ cloud, failure });
}

let awaited: Promise<ParticleCloud> | undefined;

function update(): void {
  const { shown } = useStore.getState();
  const reading = shown && readParticles(shown.dataset, shown.view);
  if (reading === awaited) return;
  awaited = reading;
  if (!shown || !reading) return void draw();
  const onFailure = (error: Error): void => {
    if (awaited !== reading) return;
    if (error.name !== 'AbortError') return void draw(undefined, error.message);
    // Cancelling another question has ended the worker.
    lastRead.delete(shown.dataset);
    update();
  };
  trackWork(reading.then((cloud) => awaited === reading && draw(cloud), onFailure));
}

/** Keeps the drawn particles those that the view asks for. */
export function followParticles(): void {
  useStore.subscribe(({ shown }, { shown: before }) => {
    if (shown === before) return;
    if (awaited && (shown?.dataset !== before?.dataset || shown?.view.particles !== before?.view.particles)) {
      useParticles.setState({ picked: undefined });
      draw();
    }
    update();
  });
}
