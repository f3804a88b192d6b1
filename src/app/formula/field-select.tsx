import './formula.css';
import { Pencil } from 'lucide-react';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { fieldProblem, isStored } from '../../fields/formula';
import { quoted } from '../../fields/syntax';
import { usualFormulas } from '../../fields/usual-formulas';
import { IconButton } from '../controls/icon-button';
import { useShown } from '../store';
import { FormulaEditor } from './formula-editor';
import { rememberFormula, useUsedFormulas } from './used-formulas';

interface Props {
  label: string;
  /** A stored field's name or the text of a formula. */
  value: string | null;
  onChange(field: string | null): void;
  /** The caption of an entry for no field. */
  none?: string;
}

/** The value of the entry that opens the editor; no file can name a field so. */
const WRITE = '\0';

export function FieldSelect({ label, value, onChange, none }: Props): ReactNode {
  const summary = useShown(({ dataset }) => dataset.summary);
  const used = useUsedFormulas(({ texts }) => texts);
  const [isEditing, setEditing] = useState(false);
  const select = useRef<HTMLSelectElement>(null);
  const usual = useMemo(() => usualFormulas(summary), [summary]);
  const isFormula = value !== null && !isStored(value, summary);
  const own = useMemo(() => {
    const isOwn = (text: string): boolean =>
      !isStored(text, summary) && !usual.some((each) => each.text === text);
    const usable = used.filter((text) => !fieldProblem(text, summary));
    return [...new Set([...usable, ...(value ? [value] : [])])].filter(isOwn);
  }, [used, usual, value, summary]);

  useEffect(() => {
    if (value) rememberFormula(value);
  }, [value]);

  function close(): void {
    setEditing(false);
    select.current?.focus();
  }

  return (
    <div className="field-select">
      <select
        ref={select}
        aria-label={label}
        title={value ?? undefined}
        value={value ?? ''}
        onChange={({ target }) => {
          setEditing(target.value === WRITE);
          if (target.value !== WRITE) onChange(target.value || null);
        }}
      >
        {none && <option value="">{none}</option>}
        {summary.fields.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
        <optgroup label="Formulas">
          {[...usual, ...own.map((text) => ({ title: text, text }))].map(({ title, text }) => (
            <option key={text} value={text} title={text}>
              {title}
            </option>
          ))}
          <option value={WRITE}>Formula…</option>
        </optgroup>
      </select>
      {isFormula && <IconButton label="Edit the formula" icon={Pencil} onClick={() => setEditing(true)} />}
      {isEditing && (
        <FormulaEditor
          start={isFormula ? value : value ? quoted(value) : ''}
          onCancel={close}
          onApply={(text) => {
            close();
            onChange(text);
          }}
        />
      )}
    </div>
  );
}
