import type { Summary } from '../../amr/summary';
import { withoutLook } from '../../view/look';
import type { View } from '../../view/view';

type Grid = Pick<Summary, 'dimensions' | 'domain' | 'levels'>;

/** Domains may move or grow in a run, but not by this factor. */
const UNRELATED_SIZE = 100;

function isSameRun(a: Grid, b: Grid): boolean {
  const [first, second] = [a, b].map(({ domain }) => domain.max[0] - domain.min[0]);
  return a.dimensions === b.dimensions && Math.max(first / second, second / first) < UNRELATED_SIZE;
}

/** Carries the view from output to output. What a shallow output cuts down comes back with a deeper one. */
export class HeldView {
  private last?: { asked: Partial<View>; got: View };

  wanted(view: View, from: Grid, to: Grid, field: string): Partial<View> {
    if (!isSameRun(from, to)) return {};
    const wanted: Partial<View> = field === view.field ? { ...view } : withoutLook({ ...view, field });
    if (view.maxLevel === from.levels.length - 1) delete wanted.maxLevel;
    for (const name of ['minLevel', 'maxLevel', 'width'] as const) {
      const asked = this.last?.asked[name];
      if (asked !== undefined && this.last?.got[name] === view[name]) wanted[name] = asked;
    }
    return wanted;
  }

  remember(asked: Partial<View>, got: View): void {
    this.last = { asked, got };
  }
}
