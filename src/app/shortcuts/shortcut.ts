/** A row of a table that both binds keys and lists them for the user. */
export interface Shortcut<Subject = void> {
  does: string;
  /** Such as `G`, `Shift+ArrowUp` or `Mod+Z`, where Mod is Ctrl or ⌘. */
  keys: string[];
  /** A selector for where the focus must be, if it matters. */
  on?: string;
  /** A key that is held down counts once. */
  once?: boolean;
  run(subject: Subject, event: KeyboardEvent): void;
}

type Press = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** The names that a press goes by, the most exact first. */
export function namesOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: Press): string[] {
  if (altKey) return [];
  // A layout without Latin letters has its shortcuts where an English one does.
  const latin = /^[^ -~]$/.test(key) ? (/^Key(.)$/.exec(code)?.[1] ?? key) : key;
  const name = latin === ' ' ? 'Space' : latin.length === 1 ? latin.toUpperCase() : latin;
  const mod = ctrlKey || metaKey ? 'Mod+' : '';
  // Which signs need Shift depends on the layout.
  return [...(shiftKey ? [`${mod}Shift+${name}`] : []), mod + name];
}

/** Runs the row that the press belongs to. False if there is none. */
export function runShortcut<Subject>(
  table: Shortcut<Subject>[],
  event: KeyboardEvent,
  subject: Subject,
): boolean {
  const here = table.filter(({ on }) => !on || (event.target instanceof Element && event.target.matches(on)));
  const [found] = namesOf(event).flatMap((name) => here.filter(({ keys }) => keys.includes(name)));
  if (!found) return false;
  event.preventDefault();
  if (!(found.once && event.repeat)) found.run(subject, event);
  return true;
}

export const ARROW_KEYS = ['ArrowLeft', 'ArrowRight', 'ArrowUp', 'ArrowDown'];
export const SHIFTED_ARROW_KEYS = ARROW_KEYS.map((key) => `Shift+${key}`);

/** How far an arrow key goes to the right and up. */
export function arrowStep({ key }: Pick<KeyboardEvent, 'key'>, length: number): [number, number] {
  const along = (less: string, more: string): number => (key === more ? length : key === less ? -length : 0);
  return [along('ArrowLeft', 'ArrowRight'), along('ArrowDown', 'ArrowUp')];
}

/** A key handler for something that Escape closes, and nothing else with it. */
export function onEscape(close: () => void): (event: Pick<KeyboardEvent, 'key' | 'preventDefault'>) => void {
  return (event) => {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    close();
  };
}
