import type { Shortcut } from './shortcut';

const IS_APPLE = /Mac|iPhone|iPad/.test(globalThis.navigator?.userAgent ?? '');

/** The keys as a user knows them; the four arrows are one. */
export function keyTexts({ keys }: Pick<Shortcut, 'keys'>): string[] {
  const texts = keys.map((key) =>
    key
      .replace(/Arrow\w+/, 'Arrows')
      .replace('Escape', 'Esc')
      .replace('Mod+', IS_APPLE ? '⌘' : 'Ctrl+'),
  );
  return [...new Set(texts)];
}
