/**
 * Runs in the page, and offers `window.user`: what a person does, as events that take no time. So the next one
 * always arrives while the reading for the last is under way. `drops` maps a name to files, by path, as lists of bytes.
 */
export function installQuickUser(drops) {
  const fire = (target, ...types) => {
    for (const type of types) target.dispatchEvent(new Event(type, { bubbles: true }));
  };
  const fileOf = ([path, bytes]) =>
    Object.defineProperty(new File([Uint8Array.from(bytes)], path.split('/').at(-1)), 'webkitRelativePath', {
      value: path,
    });
  window.user = {
    drop(name) {
      const [input, transfer] = [document.getElementById('pick-files'), new DataTransfer()];
      for (const entry of Object.entries(drops[name])) transfer.items.add(fileOf(entry));
      input.files = transfer.files;
      fire(input, 'change');
    },
    choose(label, value) {
      if (document.querySelector(`select[aria-label="${label}"]`).value === value) return;
      fire(
        Object.assign(document.querySelector(`select[aria-label="${label}"]`), { value }),
        'input',
        'change',
      );
    },
    link: (hash) =>
      dispatchEvent(new HashChangeEvent('hashchange', { newURL: new URL(hash, location).href })),
    undo: () =>
      document.body.dispatchEvent(new KeyboardEvent('keydown', { key: 'z', ctrlKey: true, bubbles: true })),
    output: (name) => window.amrscope.setOutput(name).catch(() => {}),
    set: (part) => window.amrscope.setView(part).catch(() => {}),
  };
}

export const asDrop = (files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [path, [...Buffer.from(content)]]));
