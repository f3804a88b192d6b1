import type { ReactNode } from 'react';

export function FilmSection(): ReactNode {
  return null;
}
