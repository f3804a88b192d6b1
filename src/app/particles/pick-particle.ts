import { particleAt } from '../../render/particle-places';
import { FINAL_QUALITY, type Shot } from '../../render/shot';
import { trackWork } from '../opening/task';
import { listenToShortcuts } from '../shortcuts/listen';
import type { Shortcut } from '../shortcuts/shortcut';
import { screenPoint } from '../stage/pointer-controls';
import { canvas } from '../stage/the-viewer';
import { type Shown, useStore } from '../store';
import { useParticles } from './particle-store';

/** A press that moves further, in CSS pixels, is a drag. */
const CLICK_SLACK = 4;

export function shotInCssPixels({ view, dataset }: Shown): Shot {
  return {
    ...FINAL_QUALITY,
    view,
    space: dataset.space,
    width: canvas.clientWidth,
    height: canvas.clientHeight,
  };
}

export function pickParticle(particle: number | undefined): void {
  const { shown } = useStore.getState();
  const { cloud } = useParticles.getState();
  const picked = particle === undefined ? undefined : { particle };
  useParticles.setState({ picked });
  if (!shown || !cloud || !picked) return;
  const isStillPicked = (): boolean => useParticles.getState().picked === picked;
  const reading = shown.dataset.worker.ask((reader) =>
    reader.particle(cloud.set, cloud.indices[picked.particle]),
  );
  trackWork(
    reading.then(
      (values) => isStillPicked() && useParticles.setState({ picked: { ...picked, values } }),
      (error: Error) => {
        if (!isStillPicked()) return;
        useParticles.setState({ picked: undefined });
        if (error.name !== 'AbortError') useStore.setState({ error: error.message });
      },
    ),
  );
}

function pickAt(pointer: [number, number]): void {
  const [{ shown }, { cloud }] = [useStore.getState(), useParticles.getState()];
  if (shown && cloud) pickParticle(particleAt(cloud, shotInCssPixels(shown), pointer));
}

export const PARTICLE_SHORTCUTS: Shortcut[] = [
  { does: 'Read the particle at the centre', keys: ['Enter'], on: 'canvas', run: () => pickAt([0, 0]) },
];

export function listenForPicks(signal: AbortSignal): void {
  let pressed = [0, 0];
  const onPress = ({ clientX, clientY }: PointerEvent): void => {
    pressed = [clientX, clientY];
  };
  const onClick = (event: MouseEvent): void => {
    if (Math.hypot(event.clientX - pressed[0], event.clientY - pressed[1]) <= CLICK_SLACK)
      pickAt(screenPoint(event));
  };
  canvas.addEventListener('pointerdown', onPress, { signal });
  canvas.addEventListener('click', onClick, { signal });
  listenToShortcuts(PARTICLE_SHORTCUTS, signal);
}
