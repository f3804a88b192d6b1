import type { ReactNode } from 'react';
import type { View } from '../../view/view';
import { changeView } from '../change-view';
import { useShown } from '../store';

interface Props {
  name: { [Name in keyof View]: View[Name] extends boolean ? Name : never }[keyof View];
  label: string;
  hint?: string;
}

/** A switch of the view. */
export function Check({ name, label, hint }: Props): ReactNode {
  const checked = useShown(({ view }) => view[name]);
  return (
    <label className="check" title={hint}>
      <input type="checkbox" checked={checked} onChange={() => changeView({ [name]: !checked })} />
      {label}
    </label>
  );
}
