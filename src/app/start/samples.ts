export interface Sample {
  id: string;
  title: string;
  facts: string;
  /** Relative to the page. */
  source: string;
  /** Settings in the form of a link. */
  view: string;
}

export const SAMPLES: Sample[] = [
  { id: 'cosmology', title: 'Cosmic web', facts: 'Enzo', source: 'samples/cosmology/RD0005', view: '' },
  {
    id: 'galaxy',
    title: 'Spiral galaxy',
    facts: 'Hyperion octree',
    source: 'samples/galaxy.rtout',
    view: '',
  },
  { id: 'protostar', title: 'Protostar', facts: 'Hyperion', source: 'samples/protostar.rtout', view: '' },
  { id: 'blast', title: 'Blast wave', facts: 'Chombo', source: 'samples/blast.hdf5', view: '' },
  {
    id: 'collapse',
    title: 'Deep collapse',
    facts: 'Enzo',
    source: 'samples/collapse/collapse0004',
    view: '',
  },
];

export function fragmentOfSample({ source, view }: Sample): string {
  return `#v=1&src=${source}&${view}`;
}
