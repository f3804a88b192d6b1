import type { ReactNode } from 'react';
import { countText, numberText } from '../number-text';
import { openOutput } from '../opening/open-input';
import { useShown } from '../store';

export function Caption(): ReactNode {
  const { summary, outputs, path } = useShown(({ dataset }) => dataset);
  const { name, format, levels, leafCells, time, redshift } = summary;
  const facts = [
    format,
    levels.length === 1 ? '1 level' : `${levels.length} levels`,
    `${countText(leafCells)} cells`,
    redshift === undefined
      ? time !== undefined && `t = ${numberText(time)}`
      : `z = ${Number(redshift.toFixed(3))}`,
  ];
  const hasTwin = (each: string): boolean => outputs.filter((output) => output.name === each).length > 1;
  return (
    <div className="caption">
      <title>{`${name} · amrscope`}</title>
      {outputs.length > 1 ? (
        <select aria-label="Output" value={path} onChange={({ target }) => openOutput(target.value)}>
          {outputs.map((output) => (
            <option key={output.path} value={output.path}>
              {hasTwin(output.name) ? output.path : output.name}
            </option>
          ))}
        </select>
      ) : (
        <h1>{name}</h1>
      )}
      <p>{facts.filter(Boolean).join(' · ')}</p>
    </div>
  );
}
