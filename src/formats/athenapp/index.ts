import type { Format } from '../format';

export const athenaPlusPlus: Format = { name: 'Athena++', recognise: async () => undefined };
