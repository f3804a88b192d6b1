import type { Unit } from '../../amr/dataset';
import { damaged } from '../../io/data-error';
import type { Parameters } from './parameters';

const CM_PER_MPC = 3.085677581491367e24;

/** The cgs value of one code unit. */
export interface CodeUnits {
  length: number;
  density: number;
  time: number;
  velocity: number;
}

/** Proper lengths and densities, peculiar velocities. The constants are those that define Enzo's units. */
function cosmologicalUnits(parameters: Parameters): CodeUnits {
  const [h, matter, box, startRedshift, redshift] = [
    'HubbleConstantNow',
    'OmegaMatterNow',
    'ComovingBoxSize',
    'InitialRedshift',
    'CurrentRedshift',
  ].map((name) => parameters.require(`Cosmology${name}`)[0]);
  return {
    length: (CM_PER_MPC * box) / h / (1 + redshift),
    density: 1.8788e-29 * matter * h ** 2 * (1 + redshift) ** 3,
    time: 2.519445e17 / (Math.sqrt(matter) * h * (1 + startRedshift) ** 1.5),
    velocity: 1.22475e7 * box * Math.sqrt(matter * (1 + startRedshift)),
  };
}

function statedUnits(parameters: Parameters): CodeUnits {
  const [length, time] = ['Length', 'Time'].map((name) => parameters.number(`${name}Units`) ?? 1);
  const mass = parameters.number('MassUnits');
  const density = parameters.number('DensityUnits') ?? (mass ? mass / length ** 3 : 1);
  return { length, density, time, velocity: length / time };
}

export function isCosmological(parameters: Parameters): boolean {
  return Boolean(parameters.number('ComovingCoordinates'));
}

/** Undefined for a dimensionless run. */
export function readCodeUnits(parameters: Parameters): CodeUnits | undefined {
  const units = isCosmological(parameters) ? cosmologicalUnits(parameters) : statedUnits(parameters);
  for (const [name, factor] of Object.entries(units)) {
    if (!(factor > 0 && Number.isFinite(factor)))
      throw damaged(parameters.file, `Its ${name} unit comes to ${factor}.`);
  }
  return Object.values(units).every((factor) => factor === 1) ? undefined : units;
}

const PHYSICAL: [RegExp, string][] = [
  [/^(?:Dust_)?Temperature$/, 'K'],
  [/^Cooling_Time$/, 's'],
];

const SPECIES = 'Dark_Matter|Electron|H[IM]|HII|HeI{1,3}|H2II?|DII?|HDI|O[IVX]+|Metal\\w*|Dust|Star_Particle';

const SCALED: [RegExp, string, (units: CodeUnits) => number][] = [
  [
    new RegExp(`^(?:(?:${SPECIES})_)?Density$|^particle_(?:mass|density)$|^SN_Colour$`),
    'g/cm³',
    (u) => u.density,
  ],
  [
    /^(?:Particle_)?[xyz]-velocity$|^particle_velocity_[xyz]$|^Velocity_Dispersion$/,
    'cm/s',
    (u) => u.velocity,
  ],
  [/^(?:Total|Gas)[_ ]?Energy$|^PotentialField$/, 'erg/g', (u) => u.velocity ** 2],
  [/^B[xyz]$/, 'G', (u) => Math.sqrt(4 * Math.PI * u.density) * u.velocity],
  [/^(?:creation|dynamical)_time$/, 's', (u) => u.time],
  [/_k(?:ph|diss)$/, '1/s', (u) => 1 / u.time],
  [/^[xyz]$/, 'cm', (u) => u.length],
  [/^mass$/, 'g', (u) => u.density * u.length ** 3],
];

/** The unit of a field or of a particle attribute. The files store none, so it goes by name. */
export function unitOf(name: string, units: CodeUnits | undefined): Unit | undefined {
  if (!units) return undefined;
  const physical = PHYSICAL.find(([pattern]) => pattern.test(name));
  if (physical) return { name: physical[1], factor: 1 };
  const scaled = SCALED.find(([pattern]) => pattern.test(name));
  return scaled && { name: scaled[1], factor: scaled[2](units) };
}
