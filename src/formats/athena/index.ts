import type { Format } from '../format';

export const athena: Format = { name: 'Athena', recognise: async () => undefined };
