import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../../controls/icon-button';
import { FieldSelect } from '../../formula/field-select';
import { useDataForm } from './data-form';

const choose = (fields: string[]): void => useDataForm.setState({ fields: [...new Set(fields)] });

export function FieldList({ fields }: { fields: string[] }): ReactNode {
  return (
    <div className="row data-fields">
      <span className="row-label">Fields</span>
      <div>
        {fields.map((field, n) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a row must keep the focus when its field changes.
          <div key={n}>
            <FieldSelect
              label={`Field ${n + 1} to export`}
              value={field}
              onChange={(chosen) => chosen && choose(fields.with(n, chosen))}
            />
            {fields.length > 1 && (
              <IconButton
                label={`Leave out ${field}`}
                icon={X}
                onClick={() => choose(fields.toSpliced(n, 1))}
              />
            )}
          </div>
        ))}
        <FieldSelect
          label="Add a field to export"
          none="Add a field…"
          value={null}
          onChange={(chosen) => chosen && choose([...fields, chosen])}
        />
      </div>
    </div>
  );
}
