import type { Format } from '../format';

export const chombo: Format = { name: 'Chombo', recognise: async () => undefined };
