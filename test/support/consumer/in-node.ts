import { AmrscopeError, type Dataset, open } from 'amrscope';

const dataset: Dataset = await open('public/plot.hdf5');
export const leafCells: number = dataset.levels.reduce((sum, level) => sum + level.leafCells, 0);
export const max: number = (await dataset.statistics('density')).max;
// @ts-expect-error A field is text.
const refused = dataset.statistics(1);
export const code = await refused.catch((error) => error instanceof AmrscopeError && error.code);
