import type { Unit } from '../../amr/dataset';
import type { RunSettings } from './run-settings';

/** A plotfile stores no units, but some programs always work in the same ones. */
export interface ProgramUnits {
  length: Unit;
  time: Unit;
  fields: [RegExp, Unit][];
  note?: string;
}

const unit = (name: string, factor = 1): Unit => ({ name, factor });

const CM_PER_MPC = 3.085677581491367e24;
const SOLAR_MASS = 1.98841e33;

const CGS: ProgramUnits = {
  length: unit('cm'),
  time: unit('s'),
  fields: [
    [/^(density|rho|rho0|rhopert)$/, unit('g/cm³')],
    [/^[xyz]mom$/, unit('g/(cm² s)')],
    [/^(eden|rho_[Ee]|rhoh|pressure|p0|kineng)$/, unit('erg/cm³')],
    [/^([xyz]_vel(ocity)?|vel[xyz]|magvel|radvel|soundspeed)$/, unit('cm/s')],
    [/^(Temp|tfrom[ph]|tpert)$/, unit('K')],
    [/^(eint_[Ee]|phiGrav)$/, unit('erg/g')],
    [/^(grav_[xyz]|maggrav)$/, unit('cm/s²')],
  ],
};

const WARPX: ProgramUnits = {
  length: unit('m'),
  time: unit('s'),
  fields: [
    [/^E[xyzrt]$/, unit('V/m')],
    [/^B[xyzrt]$/, unit('T')],
    [/^j[xyzrt]$/, unit('A/m²')],
    [/^rho$/, unit('C/m³')],
  ],
};

/** Nyx counts in comoving Mpc, solar masses and km/s. */
function nyxUnits(redshift: number): ProgramUnits {
  const length = CM_PER_MPC / (1 + redshift);
  return {
    length: unit('cm', length),
    time: unit('s', CM_PER_MPC / 1e5),
    fields: [
      [/^(density|particle_mass_density)$/, unit('g/cm³', SOLAR_MASS / length ** 3)],
      [/^([xyz]_velocity|magvel)$/, unit('km/s')],
      [/^Temp$/, unit('K')],
    ],
    note: 'Physical units are proper ones at this redshift; one code length is a comoving Mpc.',
  };
}

export function unitsOf({ program = '', redshift }: RunSettings): ProgramUnits | undefined {
  if (program === 'Orion') return CGS;
  if (/^(Castro|MAESTRO(eX)?)$/i.test(program)) {
    return { ...CGS, note: `${program} works in cgs, which means nothing in a dimensionless problem.` };
  }
  if (program === 'WarpX') return WARPX;
  return program === 'Nyx' && redshift !== undefined ? nyxUnits(redshift) : undefined;
}
