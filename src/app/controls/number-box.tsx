import { type ReactNode, useState } from 'react';
import { numberText, parseNumber } from '../number-text';
import { onEscape } from '../shortcuts/shortcut';

interface Props {
  label: string;
  value: number;
  /** Says why a number cannot be taken, if so. */
  objection(value: number): string | undefined;
  onChange(value: number): void;
}

/** Takes the typed number on Enter or on leaving. A bad one changes nothing, and the box says why. */
export function NumberBox({ label, value, objection, onChange }: Props): ReactNode {
  const [draft, setDraft] = useState<string>();
  const [problem, setProblem] = useState<string>();

  function discard(): void {
    setDraft(undefined);
    setProblem(undefined);
  }

  function commit(): void {
    if (draft === undefined) return;
    const typed = parseNumber(draft);
    const found = Number.isFinite(typed) ? objection(typed) : 'Type a number, such as 0.5 or 1e-27.';
    setProblem(found);
    if (found) return;
    onChange(typed);
    discard();
  }

  return (
    <span className="number-box">
      <input
        type="text"
        aria-label={label}
        aria-invalid={problem !== undefined}
        spellCheck={false}
        autoComplete="off"
        autoCapitalize="off"
        value={draft ?? numberText(value, 12)}
        onChange={({ target }) => setDraft(target.value)}
        onFocus={({ target }) => target.select()}
        onBlur={() => {
          commit();
          discard();
        }}
        onKeyDown={(event) => {
          if (event.key === 'Enter') commit();
          if (draft !== undefined) onEscape(discard)(event);
        }}
      />
      {problem && <span role="alert">{problem}</span>}
    </span>
  );
}
