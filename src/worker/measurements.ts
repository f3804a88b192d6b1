import type { Dataset } from '../amr/dataset';
import { type LineSample, sampleLine } from '../amr/line-samples';
import { type Probe, probeSpace } from '../amr/probe';
import type { Profile, Spacing } from '../amr/radial-bins';
import { radialProfile } from '../amr/radial-profile';
import type { Vec3 } from '../amr/vec3';
import { withoutSolid } from '../amr/without-solid';
import { withFormulas } from '../fields/with-formulas';
import { withDataset } from './open-dataset';

const asDrawn = (dataset: Dataset, field: string): Dataset => withoutSolid(withFormulas(dataset, [field]));

/** Points are in space, and fields may be formulas. */
export const measurements = {
  probe(point: Vec3, fields: string[]): Probe | undefined {
    return withDataset((dataset) =>
      probeSpace({ ...withFormulas(dataset, fields), fields: fields.map((name) => ({ name })) }, point),
    );
  },

  line(field: string, from: Vec3, to: Vec3): LineSample[] {
    return withDataset((dataset) => sampleLine(asDrawn(dataset, field), field, from, to));
  },

  profile(field: string, from: Vec3, to: Vec3, spacing: Spacing): Profile {
    return withDataset((dataset) => radialProfile(asDrawn(dataset, field), field, from, to, spacing));
  },
};
