import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/icon-button';
import { download } from '../export/download';
import { csvText } from './csv';
import type { Table } from './figure';

function save(name: string, table: Table): void {
  download(new Blob([csvText(table)], { type: 'text/csv;charset=utf-8' }), name, 'csv');
}

export function SaveButton({ name, table }: { name: string; table?: Table }): ReactNode {
  return (
    <IconButton
      label="Save as CSV"
      icon={Download}
      disabled={!table}
      onClick={() => table && save(name, table)}
    />
  );
}
