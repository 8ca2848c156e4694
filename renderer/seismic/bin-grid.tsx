import type { ReactNode } from 'react';
import type { BinLine } from '../../core/views/bin-line.ts';
import type { CallOutput } from '../../core/workbench/protocol.ts';
import { Select } from '../controls/fields.tsx';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { Stepper } from './stepper.tsx';

export type BinGrid = CallOutput<'binGrid'>;

export function WithBinGrid({ children }: { children: (grid: BinGrid) => ReactNode }): ReactNode {
  const grid = useCall('binGrid', {});
  return grid.data ? children(grid.data) : <Pending call={grid} />;
}

/** Counted from 1: the CMP on a 2D line, and inline:crossline on a 3D survey. */
export function binName({ columns, rows }: BinGrid, bin: number): string {
  return rows > 1 ? `${Math.floor(bin / columns) + 1}:${(bin % columns) + 1}` : String(bin + 1);
}

/** The place in a rising list of the first key that is not below `key`, or else the last place. */
export function placeOfKey(keys: Int32Array, key: number): number {
  const place = keys.findIndex((other) => other >= key);
  return place < 0 ? keys.length - 1 : place;
}

export function middleBin({ columns, rows, occupied }: BinGrid): number {
  return occupied[placeOfKey(occupied, (rows >> 1) * columns + (columns >> 1))];
}

export function lineThrough({ columns }: BinGrid, bin: number, kind: BinLine['kind'] = 'inline'): BinLine {
  return { kind, index: kind === 'inline' ? Math.floor(bin / columns) : bin % columns };
}

export function binOnLine({ columns }: BinGrid, { kind, index }: BinLine, place: number): number {
  return kind === 'inline' ? index * columns + place : place * columns + index;
}

/** What the bins of a line are counted in. */
export function lineAxisTitle({ rows }: BinGrid, { kind }: BinLine): string {
  if (rows === 1) return 'CMP';
  return kind === 'inline' ? 'Crossline' : 'Inline';
}

/** Each bin's number on that axis. */
export function numbersOnLine({ columns }: BinGrid, { kind }: BinLine, bins: Int32Array): Int32Array {
  return bins.map((bin) => (kind === 'inline' ? bin % columns : Math.floor(bin / columns)) + 1);
}

const LINE_KINDS = [
  { value: 'inline', label: 'Inline' },
  { value: 'crossline', label: 'Crossline' },
] as const;

/** Chooses an inline or a crossline, also with the up and down keys. A 2D line has no choice. */
export function LineControls({
  grid,
  line,
  onChange,
}: {
  grid: BinGrid;
  line: BinLine;
  onChange: (line: BinLine) => void;
}): ReactNode {
  if (grid.rows === 1) return null;
  return (
    <>
      <Select
        label="Direction"
        hideLabel
        value={line.kind}
        options={LINE_KINDS}
        onChange={(kind) => onChange(lineThrough(grid, middleBin(grid), kind))}
      />
      <Stepper
        noun={line.kind}
        count={line.kind === 'inline' ? grid.rows : grid.columns}
        place={line.index}
        nameAt={(place) => String(place + 1)}
        keys={['ArrowDown', 'ArrowUp']}
        onChange={(index) => onChange({ ...line, index })}
      />
    </>
  );
}
