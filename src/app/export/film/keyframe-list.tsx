import { ArrowDown, ArrowUp, X } from 'lucide-react';
import { type ChangeEvent, type ReactNode, useRef } from 'react';
import { keyframeOf, keyframeOver } from '../../../view/film/keyframes';
import { readViewFile } from '../../../view/saved/saved-view';
import type { View } from '../../../view/view';
import { lengthUnitFor, quantityText, shownUnit } from '../../annotations/units';
import { replaceView } from '../../change-view';
import { IconButton } from '../../controls/icon-button';
import { showField } from '../../opening/show-field';
import { useStore } from '../../store';
import { shownNow } from '../figure/draw-figure';
import { type Keyframe, useFilmForm } from './film-form';

let lastId = 0;

function add(name: string, view: Partial<View>): void {
  useFilmForm.setState(({ keyframes }) => ({ keyframes: [...keyframes, { id: ++lastId, name, view }] }));
}

function addShown(): void {
  const { view, dataset } = shownNow();
  const width = quantityText(
    view.width,
    lengthUnitFor(view.width, shownUnit(dataset.summary.lengthUnit, view.units)),
    2,
  );
  add(`View ${lastId + 1} · ${width}`, view);
}

async function load({ target }: ChangeEvent<HTMLInputElement>): Promise<void> {
  const files = [...(target.files ?? [])].sort((a, b) =>
    a.name.localeCompare(b.name, 'en', { numeric: true }),
  );
  target.value = '';
  try {
    const links = await Promise.all(files.map((file) => readViewFile(file, file.name)));
    for (const [n, link] of links.entries()) add(files[n].name, keyframeOf(link));
    useStore.setState({ error: undefined, notices: links.flatMap(({ problems }) => problems) });
  } catch (error) {
    useStore.setState({ error: (error as Error).message });
  }
}

function goTo(keyframe: Keyframe): void {
  const { view } = shownNow();
  const wanted = keyframeOver(view, keyframe.view);
  if (wanted.field && wanted.field !== view.field) void showField(wanted.field, wanted, true);
  else replaceView(() => wanted);
}

export function KeyframeList(): ReactNode {
  const keyframes = useFilmForm((form) => form.keyframes);
  const picker = useRef<HTMLInputElement>(null);
  const swap = (a: number, b: number): void =>
    useFilmForm.setState({ keyframes: keyframes.with(a, keyframes[b]).with(b, keyframes[a]) });
  return (
    <>
      {keyframes.length > 0 && (
        <ol className="keyframes" aria-label="Keyframes">
          {keyframes.map((keyframe, n) => (
            <li key={keyframe.id}>
              <button type="button" className="go-to" title="Go to this view" onClick={() => goTo(keyframe)}>
                {keyframe.name}
              </button>
              <IconButton
                label={`Move keyframe ${n + 1} up`}
                icon={ArrowUp}
                disabled={n === 0}
                onClick={() => swap(n, n - 1)}
              />
              <IconButton
                label={`Move keyframe ${n + 1} down`}
                icon={ArrowDown}
                disabled={n === keyframes.length - 1}
                onClick={() => swap(n, n + 1)}
              />
              <IconButton
                label={`Remove keyframe ${n + 1}`}
                icon={X}
                onClick={() => useFilmForm.setState({ keyframes: keyframes.toSpliced(n, 1) })}
              />
            </li>
          ))}
        </ol>
      )}
      <div className="row button-row">
        <button type="button" className="button" onClick={addShown}>
          Add this view
        </button>
        <button type="button" className="button" onClick={() => picker.current?.click()}>
          Add saved views…
        </button>
        <input id="pick-keyframes" ref={picker} type="file" multiple hidden onChange={load} />
      </div>
    </>
  );
}
