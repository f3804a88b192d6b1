import type { Format } from '../format';

export const fits: Format = { name: 'FITS', recognise: async () => undefined };
