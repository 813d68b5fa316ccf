import type { ScoreHeader, Table } from '../table';
import { decodeLog } from '../text';
import { findHeader, readRows, wellFormed } from './csv';

export function openTable(source: Uint8Array | string, scoreHeader: ScoreHeader, notes: string[]): Table {
  const text = decodeLog(source, notes);
  const layout = findHeader(text, scoreHeader);
  const { header, line } = layout;
  const all = readRows(text, layout);
  const step = Math.ceil(all.length / 2000);
  return {
    header,
    line,
    sample: all.filter((_, i) => i % step === 0).map(({ cells }) => header.map((_, i) => cells[i] ?? '')),
    read(positions) {
      const skipped: { line: number; reason: string }[] = [];
      const rows = wellFormed(all, header, skipped, notes);
      const lines = rows.map((row) => row.line);
      const columns = positions.map((at) => ({
        name: header[at],
        lines,
        texts: rows.map(({ cells }) => cells[at] ?? ''),
      }));
      return { lines, columns, skipped };
    },
  };
}

export async function loadTable(
  source: Uint8Array | string,
  scoreHeader: ScoreHeader,
  notes: string[],
  _sheet?: string,
): Promise<Table> {
  return openTable(source, scoreHeader, notes);
}
