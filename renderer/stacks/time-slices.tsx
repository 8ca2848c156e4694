import { useMemo, type ReactNode } from 'react';
import { clamp } from '../../core/base/numbers.ts';

import { lineNumbers, numberOfLine, type BinGrid } from '../seismic/bin-grid.tsx';
import { nearestTrace } from '../seismic/frame.ts';
import type { SeismicData } from '../seismic/seismic-data.ts';
import { Stepper } from '../seismic/stepper.tsx';
import { Pending } from '../service/pending.tsx';
import type { Loaded } from '../service/use-call.ts';
import { showBin, useBin, usePlace } from '../state/place.ts';
import { usePalette } from '../state/theme.ts';
import { ComparedPanes } from './compared-panes.tsx';
import { useStacks } from './stack-store.ts';

/** A trace for each column of bins. The rows run up the picture, as on the map, on an axis of their numbers over -`step`. */
function pictureOf(grid: BinGrid, slice: Float32Array): SeismicData {
  const { columns, rows } = grid;
  const { first, step } = lineNumbers(grid, 'inline');
  const samples = slice.map((_, at) => slice[(rows - 1 - (at % rows)) * columns + Math.floor(at / rows)]);
  return { time: { start: 1 - rows - first / step, interval: 1, samples: rows }, samples };
}

const msText = (seconds: number): string => String(Number((1000 * seconds).toFixed(3)));

export function TimeStepper({ slices, time }: { slices: Loaded<'timeSlices'>; time: number }): ReactNode {
  if (!slices.data) return null;
  const { start, interval, samples } = slices.data.axis;
  return (
    <Stepper
      noun="time"
      slider
      keys={['ArrowUp', 'ArrowDown']}
      count={samples}
      place={clamp(Math.round((time - start) / interval), 0, samples - 1)}
      nameAt={(sample) => msText(start + sample * interval)}
      // Another time would give up the cubes that are being stacked, and start them again.
      onChange={(sample) => slices.progress ?? usePlace.setState({ time: start + sample * interval })}
    />
  );
}

/** At true scale. A click moves the line and the CMP gather there. */
export function TimeSlicePanes({ grid, slices }: { grid: BinGrid; slices: Loaded<'timeSlices'> }): ReactNode {
  const { columns, rows, columnSpacing, rowSpacing } = grid;
  const { display: chosen, sliceLink } = useStacks();
  const bin = useBin(grid);
  const colour = usePalette((theme) => theme.selection);
  const { data } = slices;
  const pictures = useMemo(
    () => data && { ...data, before: pictureOf(grid, data.before), after: pictureOf(grid, data.after) },
    [grid, data],
  );
  // Gains and filters along a trace mean nothing across a map.
  const display = useMemo(
    () => ({ ...chosen, mode: 'density', scaling: 'none', lowCut: undefined, highCut: undefined }) as const,
    [chosen],
  );
  if (!pictures) return <Pending call={slices} />;
  const [ofRows, ofColumns] = [lineNumbers(grid, 'inline'), lineNumbers(grid, 'crossline')];
  const firstRow = pictures.after.time.start + rows - 1;
  return (
    <ComparedPanes
      heading={`Time slice at ${msText(pictures.axis.start + pictures.sample * pictures.axis.interval)} ms`}
      pictures={pictures}
      call={slices}
      binned
      panel={{
        display,
        link: sliceLink,
        aspect: (columns * columnSpacing) / (rows * rowSpacing),
        across: {
          title: ofColumns.title,
          values: Array.from({ length: columns }, (_, column) => numberOfLine(ofColumns, column)),
        },
        down: { title: ofRows.title, unit: '', scale: -ofRows.step },
        overlays: [
          { kind: 'marker', colour, at: { trace: bin % columns, time: firstRow - Math.floor(bin / columns) } },
        ],
        onClick: (point) => showBin(Math.round(firstRow - point.time) * columns + nearestTrace(columns, point)),
      }}
    />
  );
}
