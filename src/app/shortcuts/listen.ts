import { isTabbing } from './focus';
import { runShortcut, type Shortcut } from './shortcut';

export const isPageCovered = (): boolean => document.querySelector('dialog:modal') !== null;

/** Letters pick an entry of a list, but a list that was clicked keeps the focus without being meant. */
function takesText(target: EventTarget | null): boolean {
  const fields = `textarea, input[type=text]${isTabbing() ? ', select' : ''}`;
  return target instanceof Element && target.matches(fields);
}

/** They do not fire while the user types, behind a dialog or a menu, or for a key that a control has used. */
export function listenToShortcuts(table: Shortcut[], signal: AbortSignal): void {
  const onKey = (event: KeyboardEvent): void => {
    if (event.defaultPrevented || takesText(event.target)) return;
    if (!isPageCovered() && !document.querySelector('[popover]:popover-open'))
      runShortcut(table, event, undefined);
  };
  window.addEventListener('keydown', onKey, { signal });
}
