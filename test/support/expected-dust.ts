import { expect } from 'vitest';
import { logLogCurve, opacityAt, temperatureCurve } from '../../src/amr/dust';
import { expectNear } from './expected';

const STORED_TOLERANCE = 1e-10;
// Hyperion and amrscope integrate on slightly different frequencies.
const COMPUTED_TOLERANCE = 1e-4;

/** Compares dust with the `.expected.json` of a dust file. */
export function expectDustToMatch(dust, expected) {
  expect(dust.attributes.version).toBe(expected.version);
  for (const { micron, chi, kappa, albedo } of expected.wavelengths) {
    const found = opacityAt(dust, micron);
    expectNear(found.extinction, chi, STORED_TOLERANCE * chi, `chi at ${micron} micron`);
    expectNear(found.absorption, kappa, STORED_TOLERANCE * kappa, `kappa at ${micron} micron`);
    expectNear(found.albedo, albedo, STORED_TOLERANCE, `albedo at ${micron} micron`);
  }

  const { specificEnergy, planck, rosseland, derived } = dust.meanOpacities;
  const curves = {
    temperature: temperatureCurve(dust),
    chi_planck: logLogCurve(specificEnergy, planck.extinction),
    kappa_planck: logLogCurve(specificEnergy, planck.absorption),
    chi_rosseland: logLogCurve(specificEnergy, rosseland.extinction),
    kappa_rosseland: logLogCurve(specificEnergy, rosseland.absorption),
  };
  const tolerance = derived ? COMPUTED_TOLERANCE : STORED_TOLERANCE;
  for (const { specific_energy: energy, ...wanted } of expected.specificEnergies) {
    for (const [name, value] of Object.entries(wanted)) {
      expectNear(curves[name](energy), value, tolerance * value, `${name} at ${energy} erg/s/g`);
    }
  }
}
