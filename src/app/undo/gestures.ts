import { isPageCovered } from '../shortcuts/listen';
import { runShortcut, type Shortcut } from '../shortcuts/shortcut';
import { beginStep, redo, undo } from './undo';

/** A pause this long ends a run of the wheel. */
const WHEEL_PAUSE_MILLISECONDS = 600;
/** Pressed in the middle of a drag, these do not end it. */
const MODIFIERS = ['Shift', 'Control', 'Alt', 'Meta'];

export const UNDO_SHORTCUTS: Shortcut[] = [
  { does: 'Undo', keys: ['Mod+Z'], run: undo },
  { does: 'Redo', keys: ['Mod+Shift+Z', 'Mod+Y'], run: redo },
];

function isTextBox(target: EventTarget | null): target is HTMLInputElement | HTMLTextAreaElement {
  return (
    (target instanceof HTMLInputElement && target.type === 'text') || target instanceof HTMLTextAreaElement
  );
}

/** While a box holds typing that is not yet entered, undo belongs to its text. */
let isTyping = false;

function onKey(event: KeyboardEvent): void {
  if (event.key === 'Enter' || event.key === 'Escape') isTyping = false;
  if (isTyping || MODIFIERS.includes(event.key)) return;
  const isUndo = !isPageCovered() && runShortcut(UNDO_SHORTCUTS, event, undefined);
  if (!isUndo && !event.repeat) beginStep();
}

/** Tells where one step ends and the next begins, for every control alike, and listens for the keys of undo. */
export function listenToGestures(): void {
  const first = { capture: true, passive: true };
  let lastWheel = Number.NEGATIVE_INFINITY;
  const onPress = ({ isPrimary }: PointerEvent): void => {
    lastWheel = Number.NEGATIVE_INFINITY;
    if (isPrimary) beginStep();
  };
  const onWheel = ({ timeStamp }: WheelEvent): void => {
    if (timeStamp - lastWheel > WHEEL_PAUSE_MILLISECONDS) beginStep();
    lastWheel = timeStamp;
  };
  const onInput = ({ target }: Event): void => {
    if (!isTyping && (isTextBox(target) || target instanceof HTMLSelectElement)) beginStep();
    isTyping = isTextBox(target);
  };
  // After the box has taken its number, so that the drag which left the box is a step of its own.
  const onLeave = (): void => {
    if (isTyping) beginStep();
    isTyping = false;
  };
  window.addEventListener('pointerdown', onPress, first);
  window.addEventListener('wheel', onWheel, first);
  window.addEventListener('input', onInput, first);
  window.addEventListener('focusout', onLeave);
  // A screen reader clicks without a pointer or a key.
  window.addEventListener('click', ({ detail }) => detail === 0 && beginStep(), first);
  window.addEventListener('keydown', onKey, { capture: true });
  window.addEventListener('hashchange', beginStep, first);
}
