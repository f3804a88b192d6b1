import { FileUp, FolderOpen, Globe } from 'lucide-react';
import { type ReactNode, useId, useRef } from 'react';
import { openLink } from '../link/address-bar';
import { pick } from '../opening/pickers';
import { askForUrl } from '../remote/url-dialog';
import { fragmentOfSample, SAMPLES } from '../start/samples';

export function OpenMenu(): ReactNode {
  const id = useId();
  const item = { type: 'button', popoverTarget: id, popoverTargetAction: 'hide' } as const;
  const opener = useRef<HTMLButtonElement>(null);

  function openDialog(): void {
    // The dialog gives the focus back to where it was, and the menu will be gone.
    opener.current?.focus();
    askForUrl();
  }

  return (
    <>
      <button ref={opener} type="button" className="button" popoverTarget={id}>
        Open
      </button>
      <div id={id} popover="auto" className="open-menu">
        <button {...item} onClick={() => pick('files')}>
          <FileUp /> Files…
        </button>
        <button {...item} onClick={() => pick('folder')}>
          <FolderOpen /> Folder…
        </button>
        <button {...item} onClick={openDialog}>
          <Globe /> URL…
        </button>
        <p>Samples</p>
        {SAMPLES.map((sample) => (
          <button key={sample.id} {...item} onClick={() => openLink(fragmentOfSample(sample))}>
            <img src={`samples/pictures/${sample.id}.jpg`} alt="" loading="lazy" /> {sample.title}
          </button>
        ))}
      </div>
    </>
  );
}
