import { boxAt, cellCount } from '../../src/amr/box';
import { gridHash } from '../../src/analysis/fingerprint';
import { encodingFor } from '../../src/bricks/encoding';
import { finish } from '../../src/io/progress';
import { OutputBricks } from '../../src/worker/output-bricks';

export const BUDGET = { bytes: 640 * 2 ** 20, textureSide: 2048 };

/** What a reader does with one field of a dataset, without files or messages. `version` stands for the files' stamps. */
export function brickReader(source, field, { budget = BUDGET, folder = undefined, version = 'first' } = {}) {
  let cellsRead = 0;
  const dataset = {
    ...source,
    readPatch(level, patch, name, part) {
      cellsRead += cellCount(part ?? boxAt(source.levels[level].boxes, patch));
      return source.readPatch(level, patch, name, part);
    },
  };
  const builder = new OutputBricks(dataset, {
    isRemote: false,
    origin: { identity: 'output', stamps: () => [['file', version]], stampOf: () => version },
    cacheFolder: async () => folder,
    patchBytes: 56 * 2 ** 20,
  });
  const request = { field, gridHash: gridHash(dataset) };
  const survey = finish(builder.survey(request, budget));
  cellsRead = 0;
  const passOf = (lastLevel = dataset.levels.length - 1) =>
    builder.pass({ ...request, lastLevel, keepsMeans: true });
  const reader = {
    ...survey,
    encoding: survey.fieldSummary && encodingFor(survey.fieldSummary),
    /** Since the survey. */
    cellsRead: () => cellsRead,
    shard: async (index, count) => finish(await (await passOf()).shard({ index, count })),
    async pass(lastLevel = undefined) {
      const result = finish(await (await passOf(lastLevel)).finish());
      reader.encoding ??= encodingFor(result.fieldSummary);
      return result;
    },
    async bricks(families, more = {}) {
      const known = { budget, encoding: reader.encoding, min: -Infinity, max: Infinity, isDraft: false };
      return finish(await builder.bricks({ ...request, ...survey, ...known, families, ...more })).families;
    },
  };
  return reader;
}

/** The families of these bricks' children. */
export const childrenOf = (bricks) =>
  bricks
    .filter(({ childCount }) => childCount > 0)
    .map(({ level, at, values }) => ({ level: level + 1, at, parentValues: values }));
