import type { ChangeEvent, ReactNode } from 'react';
import { pickedFiles } from './dropped-entries';
import { receiveFiles } from './receive-files';

export function pick(what: 'files' | 'folder'): void {
  document.getElementById(`pick-${what}`)?.click();
}

function onChange({ target }: ChangeEvent<HTMLInputElement>): void {
  if (target.files?.length) receiveFiles(pickedFiles(target.files));
  // So that the same file can be picked again.
  target.value = '';
}

export function Pickers(): ReactNode {
  return (
    <>
      <input id="pick-files" type="file" multiple hidden onChange={onChange} />
      <input id="pick-folder" type="file" hidden onChange={onChange} {...{ webkitdirectory: '' }} />
    </>
  );
}
