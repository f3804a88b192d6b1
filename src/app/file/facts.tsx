import type { ReactNode } from 'react';

/** Names with their values. Rows without a value are left out. */
export function Facts({ rows }: { rows: [string, string | undefined][] }): ReactNode {
  return (
    <dl className="facts">
      {rows.map(
        ([name, value]) =>
          value !== undefined && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
