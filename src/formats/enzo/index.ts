import type { Format } from '../format';

export const enzo: Format = { name: 'Enzo', recognise: async () => undefined };
