import type { Format } from '../format';

export const hyperion: Format = { name: 'Hyperion', recognise: async () => undefined };
