import { box, memoryDataset } from './memory-dataset';

function oneLevel(cells, options) {
  const domain = box([0, 0, 0], cells);
  return memoryDataset({ domain, levels: [{ boxes: [domain] }], ...options });
}

/** A whole ball of radius 8, in shells of thickness 1. */
export const sphericalGrid = (sectors = 16) =>
  oneLevel([8, 8, sectors], {
    rootCellSize: [1, Math.PI / 8, (2 * Math.PI) / sectors],
    curvilinear: { name: 'spherical', axes: ['spherical radius', 'polar angle', 'azimuth'] },
  });

/** Radius 8, from z = -8 to 8. */
export const cylindricalGrid = () =>
  oneLevel([8, 16, 6], {
    origin: [0, -8, 0],
    rootCellSize: [1, 1, Math.PI / 3],
    curvilinear: { name: 'cylindrical', axes: ['cylindrical radius', 'length', 'azimuth'] },
  });
