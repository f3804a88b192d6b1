import { describe, expect, test } from 'vitest';
import { along, cellsAlong, domainOf, pixelRays, spanIn, total } from '../support/reference-rays';
import { relative, shaderPage, worst } from '../support/shader-page';
import {
  BADLY_NESTED,
  cellUnder,
  DEEP,
  DEEP_CENTRE,
  FLAT,
  levelsOf,
  noise,
  RATIO_2,
  RATIO_4,
  RATIO_234,
  SLOPE,
} from '../support/synthetic';

const shade = shaderPage();
const size = 41;
const PER_MILLE = 1e-3;

function camerasFor(hierarchy) {
  const { min, max } = domainOf(hierarchy);
  const at = (shares) => shares.map((share, axis) => min[axis] + share * (max[axis] - min[axis]));
  const side = Math.max(...max.map((end, axis) => end - min[axis]));
  const center = at([0.4317, 0.4129, 0.4533]);
  return {
    // No ray of it merely nicks a corner, where 0.1% of the path would be less than float32's last digit.
    outside: { view: { center, width: 1.1 * side, azimuth: -51, elevation: 24 } },
    inside: { view: { center, width: 0.07 * side, azimuth: 141, elevation: -33 } },
    // The middle row and column of rays lie in cell faces.
    'along an axis': { view: { center: at([0.5, 0.5, 0.5]), width: 0.9 * side, azimuth: 0, elevation: 0 } },
    'parallel, every ray on a cell edge': {
      view: {
        center: at([0.5, 0.5, 0.5]),
        width: (size * hierarchy.cellSize[0]) / 4,
        azimuth: 0,
        elevation: 90,
      },
      orthographic: true,
    },
  };
}

const raysOf = ({ view, orthographic }) => pixelRays(view, size, orthographic);
const lengthOf = (hierarchy, ray) => spanIn(ray, domainOf(hierarchy)).reduce((from, to) => to - from);

/** A ray that lies in the domain's outer face may fall on either side of it. */
function isOnOuterFace(hierarchy, { point, direction }) {
  const { min, max } = domainOf(hierarchy);
  return point.some(
    (x, axis) => direction[axis] === 0 && Math.min(Math.abs(x - min[axis]), Math.abs(x - max[axis])) < 1e-9,
  );
}

/** The linear field as it is drawn: level in the outer half of the domain's outermost cells. */
function linearField(hierarchy) {
  const { min, max } = domainOf(hierarchy);
  const { cellSize, dimensions = 3 } = hierarchy;
  return (position) => {
    let sum = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const half = cellSize[axis] / 2;
      sum += SLOPE[axis] * Math.max(min[axis] + half, Math.min(max[axis] - half, position[axis]));
    }
    return sum;
  };
}

describe.for(Object.entries({ 'ratio 2': RATIO_2, 'ratio 4': RATIO_4, 'ratio (2,3,4)': RATIO_234 }))(
  '%s',
  ([, hierarchy]) => {
    const cameras = camerasFor(hierarchy);
    const levels = levelsOf(hierarchy);
    const linearAt = linearField(hierarchy);
    const integrate = (camera, field, view = {}, rest = {}) =>
      shade({
        hierarchy,
        field,
        size,
        mode: 'INTEGRAL',
        ...camera,
        view: { ...camera.view, ...view },
        ...rest,
      });
    // What the field changes by over half a cell of the finest level, along x, its flattest direction.
    const halfVoxel = (SLOPE[0] * levels.at(-1).cellSize[0]) / 2;

    test.for(Object.entries(cameras))('a constant integrates to the path length: %s', async ([, camera]) => {
      const rays = raysOf(camera);
      for (const interpolation of ['linear', 'nearest']) {
        const pixels = await integrate(camera, 'constant', { interpolation });
        const error = ([integral], n) =>
          isOnOuterFace(hierarchy, rays[n]) ? 0 : relative(integral, 3 * lengthOf(hierarchy, rays[n]));
        expect(worst(pixels, error)).toBeLessThan(PER_MILLE);
        expect(pixels.filter(([, , level]) => level > 0).length).toBeGreaterThan(size);
      }
    });

    test.for(['outside', 'inside'])('each cell is crossed once, on its own level: %s', async (name) => {
      const rays = raysOf(cameras[name]).map((ray) => cellsAlong(hierarchy, ray));
      const pixels = await integrate(cameras[name], 'noise', { interpolation: 'nearest' });
      expect(
        worst(pixels, ([integral], n) =>
          relative(
            integral,
            total(rays[n], ({ level, cell }) => noise(level, cell)),
          ),
        ),
      ).toBeLessThan(PER_MILLE);
      expect(
        worst(pixels, ([, length, level], n) =>
          relative(
            length + level,
            total(rays[n], (piece) => 1 + piece.level),
          ),
        ),
      ).toBeLessThan(PER_MILLE);
    });

    test('a linear field is reproduced across every level boundary', async () => {
      const seen = new Set();
      for (const [azimuth, elevation] of [
        [-53, 24],
        [20, 71],
        [100, -8],
      ]) {
        const view = { ...cameras.outside.view, width: 0.7 * cameras.outside.view.width, azimuth, elevation };
        const rays = pixelRays(view, 160);
        const pixels = await shade({ hierarchy, field: 'linear', size: 160, mode: 'VALUE', view });
        const found = rays.map(({ point }) => cellUnder(hierarchy, levels, point));
        expect(pixels.filter(([, drawn], n) => drawn !== (found[n] ? 1 : 0))).toEqual([]);
        expect(worst(pixels, ([value, drawn], n) => drawn * (value - linearAt(rays[n].point)))).toBeLessThan(
          halfVoxel / 10,
        );
        for (const [, , level] of pixels) seen.add(level);
      }
      expect(seen.size).toBe(levels.length);
    });

    test.for([true, false])(
      'rays sample a linear field in the right place; float filtering: %s',
      async (floatFiltering) => {
        const rays = raysOf(cameras.inside);
        for (const level of levels.keys()) {
          // One level at a time, so that an error on a thin level is not diluted.
          const pixels = await integrate(
            cameras.inside,
            'linear',
            { minLevel: level, maxLevel: level },
            { floatFiltering },
          );
          const error = ([integral, length], n) => {
            if (length < levels[level].cellSize[0]) return 0;
            const [sum, sumOfLengths] = hierarchy.levels[level].boxes.reduce(
              ([soFar, lengths], six) => {
                const [min, max] = [0, 3].map((from) =>
                  hierarchy.origin.map((x, axis) => x + six[from + axis] * levels[level].cellSize[axis]),
                );
                const [from, to] = spanIn(rays[n], { min, max });
                let mean = 0;
                for (let step = 0; step < 200 && from < to; step++)
                  mean += linearAt(along(rays[n], from + ((step + 0.5) / 200) * (to - from))) / 200;
                return [soFar + mean * (to - from), lengths + to - from];
              },
              [0, 0],
            );
            return integral / length - sum / sumOfLengths;
          };
          const halfVoxelInZ = (SLOPE[2] * levels[level].cellSize[2]) / 2;
          expect(pixels.filter(([, length]) => length >= levels[level].cellSize[0]).length).toBeGreaterThan(
            size,
          );
          expect(worst(pixels, error)).toBeLessThan(halfVoxelInZ / 50);
        }
      },
    );

    test.for([1e30, -1e30, Number.NaN])('%d in covered cells never shows', async (junk) => {
      for (const maxLevel of levels.keys()) {
        const pixels = await integrate(cameras.outside, 'constant', { maxLevel }, { values: { junk } });
        expect(worst(pixels, ([integral, length]) => relative(integral, 3 * length))).toBeLessThan(1e-5);
      }
    });

    test('hiding fine levels leaves no hole, and hiding coarse ones leaves the fine afloat', async () => {
      const rays = raysOf(cameras.inside);
      for (const limit of levels.keys()) {
        const closed = await integrate(cameras.inside, 'constant', { maxLevel: limit });
        expect(
          worst(closed, ([integral], n) => relative(integral, 3 * lengthOf(hierarchy, rays[n]))),
        ).toBeLessThan(PER_MILLE);
        const levelError = ([, length, level], n) =>
          relative(
            length + level,
            total(cellsAlong(hierarchy, rays[n], limit), (piece) => 1 + piece.level),
          );
        expect(worst(closed, levelError)).toBeLessThan(PER_MILLE);

        const afloat = await integrate(cameras.inside, 'constant', { minLevel: limit });
        const fine = (ray) => total(cellsAlong(hierarchy, ray).filter(({ level }) => level >= limit));
        expect(worst(afloat, ([, length], n) => length - fine(rays[n]))).toBeLessThan(
          PER_MILLE * hierarchy.cellSize[0],
        );
      }
    });

    test.for([
      ['level of detail', { smallestCell: 2 }],
      ['a small texture limit', { budget: { textureSide: 128 } }],
      ['a budget that drops levels', { budget: { bytes: 150_000 } }],
      ['a budget below the root level', { budget: { bytes: 5000 } }],
    ])('%s leaves no hole', async ([, rest]) => {
      const rays = raysOf(cameras.outside);
      const pixels = await integrate(cameras.outside, 'constant', {}, { ...rest, values: { junk: 1e30 } });
      expect(
        worst(pixels, ([integral], n) => relative(integral, 3 * lengthOf(hierarchy, rays[n]))),
      ).toBeLessThan(PER_MILLE);
    });
  },
);

test('where patches do not nest, the finest cell at each place is drawn', async () => {
  const camera = camerasFor(BADLY_NESTED).outside;
  const rays = raysOf(camera).map((ray) => cellsAlong(BADLY_NESTED, ray));
  const view = { ...camera.view, interpolation: 'nearest' };
  const pixels = await shade({ hierarchy: BADLY_NESTED, field: 'constant', size, mode: 'INTEGRAL', view });
  expect(
    worst(pixels, ([, length, level], n) =>
      relative(
        length + level,
        total(rays[n], (piece) => 1 + piece.level),
      ),
    ),
  ).toBeLessThan(PER_MILLE);
  const plane = await shade({ hierarchy: BADLY_NESTED, field: 'noise', size, mode: 'VALUE', view });
  const found = raysOf(camera).map(({ point }) => cellUnder(BADLY_NESTED, levelsOf(BADLY_NESTED), point));
  expect(
    worst(plane, ([value], n) => (found[n] ? value - noise(found[n].level, found[n].cell) : 0)),
  ).toBeLessThan(1e-6);
});

test('a curved field has no step on a flat face between levels', async () => {
  // A strip across the face x = 1.15 of level 1, one thousandth of a cell to a pixel.
  const view = { center: [1.15, 1.3625, 1.5125], width: size * 2.5e-5, azimuth: -90, elevation: 90 };
  const row = (await shade({ hierarchy: RATIO_2, field: 'waves', size, mode: 'VALUE', view })).slice(
    20 * size,
    21 * size,
  );
  expect([row[0][2], row.at(-1)[2]]).toEqual([0, 1]);
  expect(worst(row.slice(1), ([value], n) => value - row[n][0])).toBeLessThan(2 * 9 * 2.5e-5);
});

describe('2D', () => {
  const view = { center: [2.003, -1.403, 0], width: 2.2, azimuth: -90, elevation: 90 };
  const points = pixelRays(view, 160).map(({ point }) => point);
  const found = points.map((point) => cellUnder(FLAT, levelsOf(FLAT), point));

  test('exact cells show the stored values', async () => {
    const pixels = await shade({
      hierarchy: FLAT,
      field: 'noise',
      size: 160,
      mode: 'VALUE',
      view: { ...view, interpolation: 'nearest' },
    });
    expect(
      worst(pixels, ([value, drawn], n) => (found[n] ? value - noise(found[n].level, found[n].cell) : drawn)),
    ).toBeLessThan(1e-6);
  });

  test('a linear field is reproduced across every level boundary', async () => {
    const pixels = await shade({ hierarchy: FLAT, field: 'linear', size: 160, mode: 'VALUE', view });
    expect(worst(pixels, ([value], n) => (found[n] ? value - linearField(FLAT)(points[n]) : 0))).toBeLessThan(
      1e-4,
    );
  });
});

describe('25 levels', () => {
  const levels = levelsOf(DEEP);
  const finest = levels[24].cellSize[0];
  const view = {
    center: DEEP_CENTRE,
    width: 30 * finest,
    azimuth: -53,
    elevation: 24,
    interpolation: 'nearest',
  };
  const rays = pixelRays(view, size);

  test('every pixel shows the right cell, down to the finest', async () => {
    const pixels = await shade({ hierarchy: DEEP, field: 'noise', size, mode: 'VALUE', view });
    const found = rays.map(({ point }) => cellUnder(DEEP, levels, point));
    expect(found.filter(({ level }) => level === 24).length).toBeGreaterThan(100);
    expect(worst(pixels, ([value], n) => value - noise(found[n].level, found[n].cell))).toBeLessThan(1e-6);
  });

  test('rays cross every level without a gap', async () => {
    for (const minLevel of [0, 12, 20, 23]) {
      const pixels = await shade({
        hierarchy: DEEP,
        field: 'noise',
        size,
        mode: 'INTEGRAL',
        view: { ...view, minLevel },
      });
      const wanted = (ray) =>
        total(cellsAlong(DEEP, ray), ({ level, cell }) => (level >= minLevel ? noise(level, cell) : 0));
      const rayError = ([integral], n) =>
        n % 7 === 0 ? (integral - wanted(rays[n])) / Math.max(finest, wanted(rays[n])) : 0;
      expect(worst(pixels, rayError)).toBeLessThan(PER_MILLE);
    }
  });

  test('a move of a hundredth of the finest cell moves the picture by just that', async () => {
    // The field's slope in cells of the finest level, around a value that float32 could not hold it on.
    const values = {
      gain: 1 / finest,
      shift: -DEEP_CENTRE.reduce((sum, x, axis) => sum + x * SLOPE[axis], 0) / finest,
    };
    for (const step of [0, 0.01, 0.02]) {
      const center = DEEP_CENTRE.map((x) => x + step * finest);
      const moved = { ...view, center, width: 4 * finest, interpolation: 'linear' };
      const points = pixelRays(moved, size).map(({ point }) => point);
      const pixels = await shade({
        hierarchy: DEEP,
        field: 'linear',
        values,
        size,
        mode: 'VALUE',
        view: moved,
      });
      const wanted = (point) =>
        point.reduce((sum, x, axis) => sum + (SLOPE[axis] * (x - DEEP_CENTRE[axis])) / finest, 0);
      expect(worst(pixels, ([value], n) => value - wanted(points[n]))).toBeLessThan(1e-3);
    }
  });
});
