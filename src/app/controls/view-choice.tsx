import type { ReactNode } from 'react';
import type { View } from '../../view/view';
import { changeView } from '../change-view';
import { useShown } from '../store';
import { Choice } from './choice';

type WordSetting = { [Name in keyof View]: View[Name] extends string ? Name : never }[keyof View];

interface Props<Name extends WordSetting> {
  name: Name;
  label: string;
  options: Record<View[Name], string>;
}

/** A setting of the view that is one of a few words. */
export function ViewChoice<Name extends WordSetting>({ name, label, options }: Props<Name>): ReactNode {
  const value = useShown(({ view }) => view[name]);
  return (
    <Choice
      label={label}
      options={options}
      value={value}
      onChange={(chosen) => changeView({ [name]: chosen })}
    />
  );
}
