const root = document.documentElement;

/** The user moves by Tab. `:focus-visible` cannot tell, since any key turns it on, even Shift for a pan. */
export const isTabbing = (): boolean => root.hasAttribute('data-tabbing');

export function followTabbing(): void {
  const first = { capture: true, passive: true };
  // A Tab from another page into this one arrives only as its release.
  for (const type of ['keydown', 'keyup'] as const)
    window.addEventListener(type, ({ key }) => key === 'Tab' && root.setAttribute('data-tabbing', ''), first);
  window.addEventListener('pointerdown', () => root.removeAttribute('data-tabbing'), first);
}

/** For when the control that had the focus has just gone. */
export function catchFocus(heir: HTMLElement): void {
  requestAnimationFrame(() => {
    if (isTabbing() && document.activeElement === document.body) heir.focus();
  });
}
