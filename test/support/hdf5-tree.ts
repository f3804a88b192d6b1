import h5wasm from 'h5wasm';

const { FS } = await h5wasm.ready;

/** A dataset of any rank; `options` go to h5wasm, such as `chunks`. */
export const shaped =
  (data, shape, options = {}) =>
  (group, name) =>
    group.create_dataset({
      name,
      data: Array.isArray(data) ? Float64Array.from(data) : data,
      shape,
      ...options,
    });

export const table =
  (columns, options = {}) =>
  (group, name) =>
    group.create_dataset({ name, data: new Map(Object.entries(columns)), ...options });

export const externalLink = (file, target) => (group, name) => group.create_external_link(file, target, name);

export const softLink = (target) => (group, name) => group.create_soft_link(target, name);

function writeAttribute(group, name, value) {
  if (name in group.attrs) group.delete_attribute(name);
  if (typeof value === 'string') group.create_attribute(name, value);
  else if (value !== null) group.create_attribute(name, Float64Array.from([value].flat()));
}

function write(group, tree) {
  for (const [name, value] of Object.entries(tree)) {
    if (value === undefined) continue;
    if (name.startsWith('@')) writeAttribute(group, name.slice(1), value);
    else if (typeof value === 'function') value(group, name);
    else if (Array.isArray(value) || ArrayBuffer.isView(value)) shaped(value, [value.length])(group, name);
    else write(group.keys().includes(name) ? group.get(name) : group.create_group(name), value);
  }
}

/**
 * The bytes of an HDF5 file. In `tree`, objects are groups, arrays are datasets and keys that start with `@`
 * are attributes, which null removes. With `base`, the tree is written into a copy of that file.
 */
export function hdf5Tree(tree, base = undefined) {
  const path = '/tmp/written-tree.h5';
  if (base) FS.writeFile(path, base);
  const file = new h5wasm.File(path, base ? 'a' : 'w');
  write(file, tree);
  file.close();
  const bytes = FS.readFile(path);
  FS.unlink(path);
  return bytes;
}
