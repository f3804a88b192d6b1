import type { ReactNode } from 'react';
import { useStore } from '../store';

export function Refinement(): ReactNode {
  const refined = useStore(({ viewer }) => viewer.refined);
  return refined < 1 && <div className="refinement" style={{ width: `${100 * refined}%` }} />;
}
