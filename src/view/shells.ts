import { opacityAt } from './transfer-function';
import type { Shell, TransferFunction } from './view';

const FIRST_WIDTH = 0.02;
/** How far a new shell stands above the curve. */
const LEAD = 0.3;

/** In the middle of the widest gap between the others; of equal gaps, in the one of higher values. */
export function newShell({ opacity, shells }: Pick<TransferFunction, 'opacity' | 'shells'>): Shell {
  const walls = [0, ...shells.map(({ at }) => at), 1];
  const gaps = walls.slice(1).map((wall, n) => wall - walls[n]);
  const widest = gaps.lastIndexOf(Math.max(...gaps));
  const at = Number((walls[widest] + gaps[widest] / 2).toFixed(3));
  const height = Math.min(1, Math.max(0.5, opacityAt(opacity, at) + LEAD));
  return { at, opacity: Number(height.toFixed(3)), width: FIRST_WIDTH };
}
