import { create } from 'zustand';
import { type DataRequest, misfit, requestProblem } from '../../../export/data-request';
import { type ExportedData, exportInWorker } from '../../../worker/export-thread';
import { tasksSettled } from '../../opening/task';
import { useStore } from '../../store';

export type { ExportedData };

/** Without `fields`, the field that is shown. */
export type DataExportOptions = Omit<DataRequest, 'fields'> & { fields?: string[]; signal?: AbortSignal };

/** The export that is under way. It goes on when the panel closes or another dataset is opened. */
export const useDataExport = create<{ running?: { label: string; share?: number; cancel(): void } }>(
  () => ({}),
);

export async function exportData(options: DataExportOptions): Promise<ExportedData> {
  await tasksSettled();
  const { shown } = useStore.getState();
  if (!shown) throw new Error('No dataset is open.');
  if (useDataExport.getState().running) throw new Error('Another export of data is under way.');
  const { summary, path, worker } = shown.dataset;
  const { signal, ...settings } = { ...options };
  const request = { ...settings, fields: settings.fields ?? [shown.view.field] };
  const problem =
    requestProblem(request) ?? (shown.dataset.space.curved ? undefined : misfit(request, summary));
  if (problem) throw new TypeError(problem);

  const controller = new AbortController();
  let isOver = false;
  const onProgress = (label: string, share?: number): void => {
    if (!isOver) useDataExport.setState({ running: { label, share, cancel: () => controller.abort() } });
  };
  onProgress('Opening');
  const base = summary.name.replace(/(\.(hdf5|h5|vtkhdf|hdf|fits|rtin|rtout|athdf|vtk))+$/i, '');
  try {
    return await exportInWorker(
      { input: worker.input, name: summary.name, path },
      request,
      request.to === 'vdb' ? base : `${base}_export`,
      { signal: AbortSignal.any([controller.signal, ...(signal ? [signal] : [])]), onProgress },
    );
  } finally {
    isOver = true;
    useDataExport.setState({ running: undefined });
  }
}
