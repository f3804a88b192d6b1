/** AMReX lets a program use a name twice. Later uses become `name (2)` and so on. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  const uses = new Map<string, number>();
  return names.map((name) => {
    let distinct = name;
    while (taken.has(distinct)) {
      uses.set(name, (uses.get(name) ?? 1) + 1);
      distinct = `${name} (${uses.get(name)})`;
    }
    taken.add(distinct);
    return distinct;
  });
}
