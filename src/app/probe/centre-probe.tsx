import { type ReactNode, useEffect, useState } from 'react';
import { newestOnly } from '../measure/newest-only';
import { trackWork } from '../opening/task';
import { useShown, useStore } from '../store';
import { type Reading, readAt } from './reading';
import { ReadingList } from './reading-list';

const MOST_FIELDS = 100;
const run = newestOnly();

/** The probe for the keyboard, and for numbers to select and copy. */
export function CentreProbe(): ReactNode {
  const dataset = useShown((shown) => shown.dataset);
  const question = useShown(({ view }) => JSON.stringify([view.center, view.field, view.colorField]));
  const [reading, setReading] = useState<Reading | string>();

  // biome-ignore lint/correctness/useExhaustiveDependencies: the job reads the newest view when its turn comes
  useEffect(() => {
    const job = async (): Promise<void> => {
      const { shown } = useStore.getState();
      if (!shown) return;
      const found = await readAt(shown, shown.view.center, MOST_FIELDS).catch(
        (error: Error) => error.message,
      );
      setReading(found ?? 'There is no cell at the centre of the view.');
    };
    trackWork(run(job));
  }, [dataset, question]);

  if (!reading) return null;
  return typeof reading === 'string' ? (
    <p className="measure-hint">{reading}</p>
  ) : (
    <ReadingList reading={reading} digits={8} />
  );
}
