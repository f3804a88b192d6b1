import { atlasBytes } from '../../bricks/atlas';
import type { Task } from '../../worker/dataset-worker';
import { buildField, showBuilt } from '../opening/show-field';
import { runQuietTask, trackWork } from '../opening/task';
import { useStore } from '../store';
import { lowerBudget } from './reading';

async function showLess(task: Task): Promise<void> {
  const { shown, viewer } = useStore.getState();
  if (!shown || !viewer.lacksRoom) return;
  const { dataset, view, scene } = shown;
  lowerBudget(dataset, atlasBytes(scene.volume.values));
  const built = await buildField(dataset, view.field, task);
  await showBuilt(dataset, built, () => (useStore.getState().shown ?? shown).view, task);
}

function catchUp(): void {
  const onFailure = ({ name, message }: Error): void =>
    name === 'AbortError' ? catchUp() : useStore.setState({ error: message });
  trackWork(runQuietTask(showLess).catch(onFailure));
}

/** Builds the field again within a smaller budget when a new context cannot take it. */
export function followRoom(): void {
  useStore.subscribe(({ viewer }, before) => viewer.lacksRoom && !before.viewer.lacksRoom && catchUp());
}
