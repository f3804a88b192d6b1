/** Enzo 3 writes its parameters in nested groups, in the syntax of libconfig. */
export const GROUPED_START = /^\s*Internal[ \t]*[:=]\s*\{/;

const TOKEN = /"(?:[^"\\\n]|\\.)*"|(?:#|\/\/).*|[{};:=]|[^\s{};:=,()[\]"]+/g;

/** For the parameters that the reader needs: their path, and their name in Enzo 2. */
const RENAMED: [RegExp, string][] = [
  [/^Internal\.(?:Provenance\.)?(InitialTime|CosmologyCurrentRedshift|VersionNumber)$/, '$1'],
  [/^SimulationControl\.(?:Domain|AMR)\.(\w+)$/, '$1'],
  [/^SimulationControl\.Units\.(Length|Density|Time|Mass)$/, '$1Units'],
  [/^Physics\.(?:Hydro|Cosmology)\.(HydroMethod|ComovingCoordinates)$/, '$1'],
  [/^Physics\.Cosmology\.(\w+)$/, 'Cosmology$1'],
];

function nameOf(path: string): string {
  const rule = RENAMED.find(([pattern]) => pattern.test(path));
  return rule ? path.replace(...rule) : path;
}

/** As Enzo 2 would write it: without quotes, the L of a long integer, or words for truth. */
function plain(token: string): string {
  if (/^(true|false)$/i.test(token)) return /^t/i.test(token) ? '1' : '0';
  return token.replace(/^"(.*)"$|^(-?\d+)LL?$/, '$1$2');
}

/** Each parameter's name and its values, separated by spaces. */
export function* groupedParameters(text: string): Generator<[string, string]> {
  const groups: string[] = [];
  let words: string[] = [];
  for (const [token] of text.matchAll(TOKEN)) {
    if (/^(?:[#:=]|\/\/)/.test(token)) continue;
    if (!'{};'.includes(token)) {
      words.push(token);
      continue;
    }
    const [name, ...values] = words;
    if (token === '{') groups.push(name);
    else if (name) yield [nameOf([...groups, name].join('.')), values.map(plain).join(' ')];
    if (token === '}') groups.pop();
    words = [];
  }
}
