import { type ReactNode, useRef } from 'react';
import { viewJson } from '../../../view/saved/saved-view';
import { linkOf } from '../../link/identity';
import { loadView } from '../../link/load-view';
import { trackWork } from '../../opening/task';
import { download } from '../download';
import { shownNow } from './draw-figure';
import { fileStem } from './figure-actions';

function saveView(): void {
  download(new Blob([viewJson(linkOf(shownNow()))], { type: 'application/json' }), fileStem(), 'json');
}

export function ViewFileButtons(): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <div className="row button-row">
      <button type="button" className="button" title="As JSON, without the data" onClick={saveView}>
        Save view
      </button>
      <button
        type="button"
        className="button"
        title="From a saved view or a figure"
        onClick={() => picker.current?.click()}
      >
        Load view…
      </button>
      <input
        ref={picker}
        id="pick-view"
        type="file"
        accept=".json,.png"
        hidden
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          if (file) trackWork(loadView(file));
          target.value = '';
        }}
      />
    </div>
  );
}
