import { useMemo, useState, type ReactNode } from 'react';
import { capitalise, formatCount, formatNumber } from '../controls/format.ts';
import { Table, type Column } from '../controls/table.tsx';
import { PlotFrame } from '../plots/plot-frame.tsx';
import { openStation } from '../state/navigation.ts';
import { useWorkbench } from '../state/store.ts';
import { isSuspect, remarksOn } from './flags.ts';
import type { SideFigures } from './side-figures.ts';

interface Row {
  readonly figures: SideFigures;
  readonly index: number;
}

type Figure = (figures: SideFigures, index: number) => number;

interface FigureColumn {
  readonly title: string;
  readonly decimals: number;
  readonly value: Figure;
  /** Sorting by the column puts the stations with the largest first. */
  readonly doubt: Figure;
}

function staticColumn(title: string, valuesOf: (figures: SideFigures) => Float64Array): FigureColumn {
  return { title, decimals: 2, value: (side, k) => valuesOf(side)[k], doubt: (side, k) => Math.abs(valuesOf(side)[k]) };
}

function columnsFor({ parts }: SideFigures): FigureColumn[] {
  return [
    staticColumn(parts.length ? 'Total' : 'Static', (side) => side.total),
    ...parts.map(({ name }, place) => staticColumn(capitalise(name), (side) => side.parts[place].values)),
    { title: '± ms', decimals: 2, value: (side, k) => side.uncertainty[k], doubt: (side, k) => side.uncertainty[k] },
    { title: 'Quality', decimals: 2, value: (side, k) => side.quality[k], doubt: (side, k) => 1 - side.quality[k] },
    { title: 'Fold', decimals: 0, value: (side, k) => side.fold[k], doubt: (side, k) => -side.fold[k] },
  ];
}

const ROWS = 100;

const byRemarks: Figure = ({ flags, polarity, uncertainty }, k) =>
  (isSuspect(flags[k]) ? 3e6 : polarity[k] !== 1 ? 2e6 : flags[k] ? 1e6 : 0) + Math.min(1e5, uncertainty[k] || 0);

export function StationTable({ sides }: { sides: readonly SideFigures[] }): ReactNode {
  const [sortedBy, setSortedBy] = useState('Flags');
  const selected = useWorkbench((state) => state.station);
  const all = useMemo(() => {
    const doubtOf = columnsFor(sides[0]).find(({ title }) => title === sortedBy)?.doubt ?? byRemarks;
    return sides
      .flatMap((figures) => figures.ids.map((_, index) => ({ figures, index, doubt: doubtOf(figures, index) || 0 })))
      .sort((a, b) => b.doubt - a.doubt);
  }, [sides, sortedBy]);
  const suspects = sides.reduce((sum, { flags }) => sum + flags.filter(isSuspect).length, 0);
  const sortable = (title: string): ReactNode => (
    <button
      type="button"
      aria-pressed={title === sortedBy}
      title="Put the most doubtful first"
      onClick={() => setSortedBy(title)}
    >
      {title}
    </button>
  );
  const columns: Column<Row>[] = [
    { title: 'Station', text: true, cell: nameOf },
    {
      title: 'Flags',
      heading: sortable('Flags'),
      text: true,
      cell: ({ figures: { flags, polarity }, index }) => (
        <span className={isSuspect(flags[index]) ? 'suspect' : 'muted'}>
          {remarksOn(flags[index], polarity[index])}
        </span>
      ),
    },
    ...columnsFor(sides[0]).map(({ title, value, decimals }) => ({
      title,
      heading: sortable(title),
      cell: ({ figures, index }: Row) => formatNumber(value(figures, index), decimals),
    })),
  ];
  return (
    <PlotFrame title="Stations to check" readout={`${formatCount(suspects)} of ${formatCount(all.length)} suspect`}>
      <div className="station-table column">
        <Table
          label="Stations to check"
          columns={columns}
          rows={all.slice(0, ROWS)}
          rowProps={({ figures: { side }, index }) => ({
            tabIndex: 0,
            'aria-selected': selected?.side === side && selected.index === index,
            onClick: () => openStation({ side, index }),
            onKeyDown: ({ key }) => key === 'Enter' && openStation({ side, index }),
          })}
        />
      </div>
    </PlotFrame>
  );
}

function nameOf({ figures: { side, ids }, index }: Row): ReactNode {
  return (
    <>
      <b className={side}>{side === 'source' ? 'S' : 'R'}</b> {ids[index]}
    </>
  );
}
