import './data.css';
import type { ReactNode } from 'react';
import { DATA_FORMATS, type DataRequest, FORMAT_NAMES, type FormatName } from '../../../export/data-request';
import { Choice } from '../../controls/choice';
import { Section } from '../../controls/section';
import { Slider } from '../../controls/slider';
import { useShown } from '../../store';
import { DataActions } from './data-actions';
import { requestOf, useDataForm } from './data-form';
import { FieldList } from './field-list';
import { FormatOptions } from './format-options';

const REGIONS = { domain: 'Domain', clip: 'Clip box', view: 'In view' };
const set = useDataForm.setState;

function pictureAspect(): number {
  const canvas = document.querySelector('.stage canvas');
  return (canvas && canvas.clientWidth / canvas.clientHeight) || 1;
}

function Levels({ request: { minLevel = 0, maxLevel = 0 } }: { request: DataRequest }): ReactNode {
  const last = useShown(({ dataset }) => dataset.summary.levels.length - 1);
  if (last === 0) return null;
  return (
    <div className="row">
      <span className="row-label">Levels</span>
      <Slider
        labels={['Coarsest level to export', 'Finest level to export']}
        values={[minLevel, maxLevel]}
        {...{ min: 0, max: last, step: 1 }}
        onChange={([low, high]) => set({ minLevel: low, maxLevel: high < last ? high : undefined })}
      />
      <span className="level-span">
        {minLevel === maxLevel ? `${minLevel} only` : `${minLevel} to ${maxLevel}`}
      </span>
    </div>
  );
}

export function DataSection(): ReactNode {
  const form = useDataForm();
  const shown = useShown((all) => all);
  if (shown.dataset.space.curved) {
    return (
      <Section title="Data">
        <p className="data-note">
          This grid is {shown.dataset.summary.geometry}. Only even Cartesian grids can be exported as data.
        </p>
      </Section>
    );
  }
  const request = requestOf(form, shown, pictureAspect());
  return (
    <Section title="Data">
      <div className="row">
        <span className="row-label">Format</span>
        <select
          className="data-format"
          aria-label="Format of the data"
          value={form.to}
          onChange={({ target }) => set({ to: target.value as FormatName })}
        >
          {FORMAT_NAMES.map((name) => (
            <option key={name} value={name}>
              {DATA_FORMATS[name].title}
            </option>
          ))}
        </select>
      </div>
      <p className="data-note">{DATA_FORMATS[form.to].purpose}</p>
      <FieldList fields={request.fields} />
      <div className="row">
        <span className="row-label">Region</span>
        <Choice
          label="Region to export"
          options={REGIONS}
          value={form.region}
          onChange={(region) => set({ region })}
        />
      </div>
      <Levels request={request} />
      <FormatOptions request={request} />
      <DataActions request={request} />
    </Section>
  );
}
