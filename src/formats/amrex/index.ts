import type { Format } from '../format';

export const amrex: Format = { name: 'AMReX', recognise: async () => undefined };
