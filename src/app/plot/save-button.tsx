import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/icon-button';
import { csvText } from './csv';
import type { Table } from './figure';

const LONGEST_NAME = 120;
const DOWNLOAD_MILLISECONDS = 60_000;

function save(name: string, table: Table): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([csvText(table)], { type: 'text/csv;charset=utf-8' }));
  link.download = `${name.replace(/[^\w.-]+/g, '_').slice(0, LONGEST_NAME)}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MILLISECONDS);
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
