import type { Side } from '../../core/survey/survey.ts';
import type { GatherChoice, GatherHeaders } from '../../core/views/gather.ts';
import { formatValue } from '../seismic/axes.ts';
import { binName, lineAxisTitle, numbersOnLine, type BinGrid } from '../seismic/bin-grid.tsx';
import type { TraceAxis } from '../seismic/seismic-data.ts';
import type { OpenProject } from '../state/project.ts';

/** What gathers are labelled from. */
export interface Labelling extends OpenProject {
  readonly grid: BinGrid;
}

/** The side whose station a click on a trace selects. */
export function varyingSide({ kind }: GatherChoice): Side {
  return kind === 'receiver' ? 'source' : 'receiver';
}

export function traceAxisOf(
  { grid, unit, perMetre, is3d }: Labelling,
  choice: GatherChoice,
  headers: GatherHeaders,
): TraceAxis {
  if (choice.kind === 'offset')
    return { title: lineAxisTitle(grid, choice.line), values: numbersOnLine(grid, choice.line, headers.bins) };
  // Line by line, offsets rise and fall, and would make a poor axis.
  if (is3d && choice.kind !== 'cmp' && !choice.byOffset)
    return { title: 'Trace', values: headers.traces.map((_, k) => k + 1) };
  return { title: `Offset (${unit})`, values: headers.offsets.map((offset) => offset * perMetre) };
}

export function describeTrace(
  { grid, unit, perMetre, stations }: Labelling,
  headers: GatherHeaders,
  row: number,
): string {
  return [
    `${formatValue(headers.offsets[row] * perMetre)} ${unit}`,
    `S ${stations.source.ids[headers.stations.source[row]]}`,
    `R ${stations.receiver.ids[headers.stations.receiver[row]]}`,
    `CMP ${binName(grid, headers.bins[row])}`,
    `trace ${headers.traces[row] + 1}`,
  ].join('  ·  ');
}
