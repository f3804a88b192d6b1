import type { Format } from '../format';

export const vtkHdf: Format = { name: 'VTKHDF', recognise: async () => undefined };
