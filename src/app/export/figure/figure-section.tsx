import type { ReactNode } from 'react';

export function FigureSection(): ReactNode {
  return null;
}
