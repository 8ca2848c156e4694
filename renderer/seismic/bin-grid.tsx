import type { ReactNode } from 'react';
import { binNumber } from '../../core/survey/numbering.ts';
import type { BinLine } from '../../core/views/bin-line.ts';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { Select } from '../controls/fields.tsx';

import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { across, lineNumbers, numberOfLine } from './line-numbers.ts';
import { nearestOccupied } from './nearest.ts';
import { Stepper } from './stepper.tsx';

export type BinGrid = CallOutput<'binGrid'>;

export function WithBinGrid({ children }: { children: (grid: BinGrid) => ReactNode }): ReactNode {
  const grid = useCall('binGrid', {});
  return grid.data ? children(grid.data) : <Pending call={grid} />;
}

export { binName, lineName, lineNumbers, numberOfLine } from './line-numbers.ts';

/** The place in a rising list of the first key that is not below `key`, or else the last place. */
export function placeOfKey(keys: Int32Array, key: number): number {
  const place = keys.findIndex((other) => other >= key);
  return place < 0 ? keys.length - 1 : place;
}

export function middleBin(grid: BinGrid): number {
  return nearestOccupied(grid, (grid.rows >> 1) * grid.columns + (grid.columns >> 1));
}

export function lineThrough({ columns }: BinGrid, bin: number, kind: BinLine['kind'] = 'inline'): BinLine {
  return { kind, index: kind === 'inline' ? Math.floor(bin / columns) : bin % columns };
}

export function binOnLine({ columns }: BinGrid, { kind, index }: BinLine, place: number): number {
  return kind === 'inline' ? index * columns + place : place * columns + index;
}

/** What the bins of a line are counted in. */
export function lineAxisTitle(grid: BinGrid, { kind }: BinLine): string {
  return lineNumbers(grid, across(kind)).title;
}

/** Each bin's number on that axis. */
export function numbersOnLine(grid: BinGrid, { kind }: BinLine, bins: Int32Array): Int32Array {
  if (grid.rows === 1) return bins.map((bin) => binNumber(grid, 'cdp', bin));
  const numbers = lineNumbers(grid, across(kind));
  return bins.map((bin) => numberOfLine(numbers, lineThrough(grid, bin, across(kind)).index));
}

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
  const numbers = lineNumbers(grid, line.kind);
  return (
    <>
      <Select
        label="Direction"
        hideLabel
        value={line.kind}
        options={(['inline', 'crossline'] as const).map((value) => ({ value, label: lineNumbers(grid, value).title }))}
        onChange={(kind) => onChange(lineThrough(grid, middleBin(grid), kind))}
      />
      <Stepper
        noun={numbers.title.toLowerCase()}
        count={line.kind === 'inline' ? grid.rows : grid.columns}
        place={line.index}
        nameAt={(place) => String(numberOfLine(numbers, place))}
        keys={['ArrowDown', 'ArrowUp']}
        onChange={(index) => onChange({ ...line, index })}
      />
    </>
  );
}
