import type { Format } from '../format';

export const flash: Format = { name: 'FLASH', recognise: async () => undefined };
