import type { ReactNode } from 'react';

export function DataSection(): ReactNode {
  return null;
}
