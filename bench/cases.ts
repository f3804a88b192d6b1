import type { FrameParams } from '../src/render/frame/frame-params';
import type { PixelWork } from '../src/render/self-test/frame-cost';
import type { View } from '../src/view/view';

export const FRAME_SIDE = 512;
export const RESAMPLE_SIDE = 256;

/** One way to draw a case. Its `view` and `frame` change the final frame, to turn a feature on or off. */
export interface Contender {
  name: string;
  renderer: 'amrscope' | 'vtk.js';
  view?: Partial<View>;
  frame?: Partial<FrameParams>;
  /** Drawn once beforehand, and then switched off. */
  earlier?: Partial<View>;
}

export interface Case {
  name: string;
  /** A path below public/, or `deep N` for the synthetic hierarchy with N³ cells a level. */
  source: string;
  field: string;
  /** Read too, for contenders that name it. */
  colorField?: string;
  /** Changes to the view that the file first opens with. */
  view?(first: View): Partial<View>;
  /** The resample covers this fraction of each side of the domain, about its middle. */
  resampled?: number;
  /** The others are compared with the last, in time and in picture. */
  contenders: Contender[];
  /** For a feature that is meant to change the picture. */
  leastSimilarity?: number;
  /** The most that any colour of any pixel may differ, in 8-bit steps. */
  mostDifference?: number;
  /** Runs only when it is named. */
  slow?: boolean;
}

/** The page's final frame leaves out cells under a pixel. This contender draws them. */
const EVERY_LEVEL: Contender = { name: 'every level', renderer: 'amrscope', frame: { smallestCell: 0 } };
const BESIDE_VTK: Contender[] = [EVERY_LEVEL, { name: 'vtk.js', renderer: 'vtk.js' }];

const ZOOM = 2 ** 9;

const FEATURES: Record<string, Partial<View>> = {
  'colour field': {
    colorField: 'Temperature',
    colorScale: 'log',
    colorMin: 1e3,
    colorMax: 1e8,
    colorThreshold: 1,
  },
  lamp: { light: 1 },
  'slice inside': { slice: true, cellEdges: true },
  outlines: { outlines: true },
  'exact cells': { interpolation: 'nearest' },
};

export const CASES: Case[] = [
  { name: 'cosmology', source: 'samples/cosmology/RD0005', field: 'Density', contenders: BESIDE_VTK },
  { name: 'deep', source: 'deep 64', field: 'density', contenders: BESIDE_VTK },
  {
    name: 'deep-zoomed',
    source: 'deep 64',
    field: 'density',
    // The field falls as 1/r², so this is the first view's look on a smaller scale.
    view: ({ width, min, max, density }) => ({
      width: width / ZOOM,
      min: min * ZOOM ** 2,
      max: max * ZOOM ** 2,
      density: density * ZOOM,
    }),
    // Enough to fill the frame. A resample of the whole domain would show one voxel.
    resampled: 4 / ZOOM,
    slow: true,
    contenders: BESIDE_VTK,
  },
  {
    name: 'features',
    source: 'samples/cosmology/RD0005',
    field: 'Density',
    colorField: 'Temperature',
    leastSimilarity: 0,
    contenders: [
      ...Object.entries(FEATURES).map(([name, view]): Contender => ({ name, renderer: 'amrscope', view })),
      {
        name: 'all on, then off',
        renderer: 'amrscope',
        earlier: Object.assign({}, ...Object.values(FEATURES)),
      },
      { name: 'never on', renderer: 'amrscope' },
    ],
  },
  ...[64, 140].map(
    (side): Case => ({
      name: side === 64 ? 'cells-x1' : 'cells-x10',
      source: `deep ${side}`,
      field: 'density',
      slow: true,
      contenders: [{ name: 'final frame', renderer: 'amrscope' }],
    }),
  ),
  {
    name: 'long-steps',
    source: 'deep 64',
    field: 'density',
    mostDifference: 2,
    contenders: [
      EVERY_LEVEL,
      { name: 'ordinary steps', renderer: 'amrscope', frame: { smallestCell: 0, ordinarySteps: true } },
    ],
  },
  {
    name: 'long-steps-for-both',
    source: 'deep 64',
    field: 'density',
    slow: true,
    // amrscope's longest step is a cell and a half.
    contenders: [EVERY_LEVEL, { name: 'vtk.js', renderer: 'vtk.js', frame: { samplesPerCell: 2 / 3 } }],
  },
  {
    name: 'level-of-detail',
    source: 'deep 64',
    field: 'density',
    contenders: [{ name: 'final frame', renderer: 'amrscope' }, EVERY_LEVEL],
  },
];

/** A contender, ready to draw its frame again and again. */
export interface Drawing {
  gl: WebGL2RenderingContext;
  draw(): void;
  /** Draws the frame as RGBA bytes for a screen, where the canvas does not hold those. Not timed. */
  picture?(): Uint8Array;
  /** Has the shader count its work. Not timed. */
  work?(): Promise<PixelWork>;
}
