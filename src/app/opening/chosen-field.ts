import { create } from 'zustand';
import { useShown, useStore } from '../store';
import { showField } from './show-field';
import { overtakeTask } from './task';

const useComing = create<{ choice?: { field: string } }>(() => ({}));

/** A menu shows the field that is being read. Else arrow keys could not go past it, nor could the choice be taken back. */
export function useChosenField(): string {
  const shown = useShown(({ view }) => view.field);
  return useComing(({ choice }) => choice?.field) ?? shown;
}

export async function chooseField(field: string | null): Promise<void> {
  if (!field) return;
  if (field === useStore.getState().shown?.view.field && useComing.getState().choice) return overtakeTask();
  const choice = { field };
  useComing.setState({ choice });
  await showField(field);
  if (useComing.getState().choice === choice) useComing.setState({ choice: undefined });
}
