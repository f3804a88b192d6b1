import { type ComponentProps, type PointerEvent, useRef, useState } from 'react';
import { MAX_KEYS } from '../../view/view';

/** Shares of the editor's width and height, from its lower left corner. */
export type Place = [number, number];

interface Options<Key> {
  keys: Key[];
  fewest?: number;
  placeOf(key: Key): Place;
  /** A new key, or the given one moved. */
  keyAt(place: Place, moved?: Key): Key;
  onChange(keys: Key[]): void;
  onSelect?(): void;
}

export interface KeyEditor {
  selected: number | undefined;
  deselect(): void;
  add(place: Place): void;
  canRemove: boolean;
  remove(index: number): void;
  areaProps: ComponentProps<'div'>;
  keyProps(index: number): ComponentProps<'button'>;
}

/** A click that wobbles by fewer pixels than this moves nothing. */
const WOBBLE = 3;
const ARROWS = new Map<string, Place>([
  ['ArrowLeft', [-0.01, 0]],
  ['ArrowRight', [0.01, 0]],
  ['ArrowUp', [0, 0.02]],
  ['ArrowDown', [0, -0.02]],
]);

const tidy = (place: Place): Place =>
  place.map((share) => Number(Math.max(0, Math.min(1, share)).toFixed(3))) as Place;

/** Keys along an axis: press on the area or type A to add one, drag or use the arrows to move it, Delete removes it. */
export function useKeyEditor<Key extends { at: number }>({
  keys,
  fewest = 2,
  placeOf,
  keyAt,
  onChange,
  onSelect,
}: Options<Key>): KeyEditor {
  const area = useRef<HTMLDivElement>(null);
  const drag = useRef<{ x: number; y: number; moved: boolean }>(undefined);
  const [chosen, choose] = useState<number>();
  const selected = chosen !== undefined && chosen < keys.length ? chosen : undefined;
  const canRemove = keys.length > fewest;

  const focus = (index: number): void =>
    void requestAnimationFrame(() => area.current?.querySelectorAll('button')[index]?.focus());

  function select(index: number): void {
    choose(index);
    onSelect?.();
  }

  function put(index: number, key: Key): void {
    const sorted = keys.toSpliced(index, 1, key).sort((a, b) => a.at - b.at);
    select(sorted.indexOf(key));
    focus(sorted.indexOf(key));
    onChange(sorted);
  }

  function add(place: Place): void {
    if (keys.length < MAX_KEYS) put(keys.length, keyAt(place));
  }

  function addBeside(index: number): void {
    const [here, next] = [keys[index], keys[index + 1] ?? keys[index - 1] ?? keys[index]].map(placeOf);
    add(tidy([(here[0] + next[0]) / 2, (here[1] + next[1]) / 2]));
  }

  function remove(index: number): void {
    if (!canRemove) return;
    choose(undefined);
    onChange(keys.toSpliced(index, 1));
  }

  function placeUnder({ currentTarget, clientX, clientY }: PointerEvent): Place {
    const { left, bottom, width, height } = currentTarget.getBoundingClientRect();
    return tidy([(clientX - left) / width, (bottom - clientY) / height]);
  }

  /** Keys that lie close together cover each other, so the one on top may not be the one meant. */
  function nearestTo({ currentTarget, clientX, clientY }: PointerEvent): number {
    const distances = [...currentTarget.querySelectorAll('button')].map((button) => {
      const { x, y, width, height } = button.getBoundingClientRect();
      return Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
    });
    const nearest = distances.lastIndexOf(Math.min(...distances));
    focus(nearest);
    return nearest;
  }

  const areaProps: KeyEditor['areaProps'] = {
    ref: area,
    onPointerDown(event) {
      if (event.button !== 0) return;
      const onKey = event.target instanceof HTMLButtonElement;
      if (!onKey && keys.length >= MAX_KEYS) return;
      if (onKey) select(nearestTo(event));
      else add(placeUnder(event));
      (event.target as Element).setPointerCapture(event.pointerId);
      drag.current = { x: event.clientX, y: event.clientY, moved: false };
    },
    onPointerMove(event) {
      if (!drag.current || selected === undefined) return;
      drag.current.moved ||=
        Math.hypot(event.clientX - drag.current.x, event.clientY - drag.current.y) > WOBBLE;
      if (drag.current.moved) put(selected, keyAt(placeUnder(event), keys[selected]));
    },
    onLostPointerCapture() {
      drag.current = undefined;
    },
  };

  const keyProps: KeyEditor['keyProps'] = (index) => ({
    'aria-pressed': index === selected,
    onClick: ({ detail }) => detail === 0 && select(index),
    onContextMenu(event) {
      event.preventDefault();
      remove(index);
    },
    onKeyDown(event) {
      const [x, y] = placeOf(keys[index]);
      const step = ARROWS.get(event.key);
      if (step) put(index, keyAt(tidy([x + step[0], y + step[1]]), keys[index]));
      else if (event.key === 'Insert' || event.key === 'a') addBeside(index);
      else if (event.key === 'Delete' || event.key === 'Backspace') remove(index);
      else return;
      event.preventDefault();
    },
  });

  return { selected, deselect: () => choose(undefined), add, canRemove, remove, areaProps, keyProps };
}
