import type { ReactNode } from 'react';

const mayScroll = (text: string): boolean => text.length > 200 || text.split('\n').length > 4;

/** Names with their values. Rows without a value are left out. */
export function Facts({ rows }: { rows: [string, string | undefined][] }): ReactNode {
  return (
    <dl className="facts">
      {rows.map(
        ([name, value]) =>
          value !== undefined && (
            <div key={name}>
              <dt>{name}</dt>
              <dd tabIndex={mayScroll(value) ? 0 : undefined}>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
