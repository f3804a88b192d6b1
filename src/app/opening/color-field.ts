import type { BuiltLayer } from '../../bricks/color-layer';
import type { Volume } from '../../bricks/volume';
import { defaultLook } from '../../view/default-look';
import { rememberLooks } from '../../view/remembered-looks';
import type { View } from '../../view/view';
import type { Task } from '../../worker/dataset-worker';
import { changeView, fitToData } from '../change-view';
import { theViewer } from '../stage/the-viewer';
import { type OpenDataset, type Shown, useStore } from '../store';
import { isOvertaken, runTask } from './task';

export async function buildColor(
  { worker }: OpenDataset,
  { tree: { level, at }, budget }: Volume,
  field: string | null | undefined,
  task: Task,
): Promise<BuiltLayer | undefined> {
  return field ? worker.buildColor(field, { level, at, budget }, task) : undefined;
}

/** A colour field that comes without a range gets the one that it last had, and its ramp. */
function withRememberedLook({ view, dataset }: Shown, color: BuiltLayer | undefined): View {
  if (!color || view.colorMin !== null || view.colorMax !== null || view.colorScale !== null) return view;
  const remembered = dataset.looks.get(color.survey.field);
  const { scale, min, max, threshold, ramp } = remembered ?? defaultLook(color.survey, false);
  const range = { colorScale: scale, colorMin: min, colorMax: max, colorThreshold: threshold };
  return { ...view, ...range, ramp: remembered || min < 0 || view.min < 0 ? ramp : view.ramp };
}

function showColor(color: BuiltLayer | undefined): void {
  const { shown } = useStore.getState();
  if (!shown) return;
  const scene = { ...shown.scene, color: color?.layer };
  const { view } = fitToData(withRememberedLook(shown, color), { ...shown, color });
  if (!theViewer().setScene(scene, view)) {
    throw new Error(
      `${shown.dataset.summary.name}: There is no graphics memory left for a second field. Close other tabs and try again.`,
    );
  }
  useStore.setState({ shown: { ...shown, scene, color, view } });
}

/** The ramp goes back to the first field's own, until a colour field brings another. */
export function chooseColorField(colorField: string | null): void {
  const { shown } = useStore.getState();
  if (!shown || colorField === shown.view.colorField) return;
  const { view, survey, color, dataset } = shown;
  rememberLooks(dataset.looks, view, survey, color?.survey);
  changeView({ colorField, ramp: dataset.looks.get(view.field)?.ramp ?? view.ramp });
}

const loadedField = ({ color }: Shown): string | null => color?.survey.field ?? null;

/** Reads the colour field whenever the view names another. If that fails, the view goes back to the one that is read. */
export function followColorField(): void {
  const catchUp = (): void => {
    const { shown, loading } = useStore.getState();
    if (!shown || loading || shown.view.colorField === loadedField(shown)) return;
    const { dataset, scene, view } = shown;
    if (view.colorField === null) {
      showColor(undefined);
      return;
    }
    const isWanted = (): boolean => useStore.getState().shown?.view.colorField === view.colorField;
    void runTask(dataset.summary.name, async (task) => {
      try {
        const color = await buildColor(dataset, scene.volume, view.colorField, task);
        if (color) await theViewer().sendAhead([color.layer], task.signal);
        task.signal.throwIfAborted();
        if (isWanted()) showColor(color);
      } catch (error) {
        if (isWanted() && !isOvertaken(task)) changeView({ colorField: loadedField(shown) });
        throw error;
      }
    });
  };
  useStore.subscribe(catchUp);
}
