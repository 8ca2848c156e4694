import type { Side } from '../../core/survey/survey.ts';
import type { GatherChoice, GatherHeaders } from '../../core/views/gather.ts';
import { formatMs } from '../controls/format.ts';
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

/** What the service says of a pane's traces beside their places. A reference has none of it. */
export interface TraceFacts {
  readonly records: Float64Array;
  readonly channels: Float64Array;
  /** Seconds. */
  readonly statics: Float32Array;
  readonly factors: Int8Array;
}

export function describeTrace(
  { grid, unit, perMetre, stations }: Labelling,
  headers: GatherHeaders,
  row: number,
  facts?: TraceFacts,
): string {
  return [
    facts && `record ${facts.records[row]} ch ${facts.channels[row]}`,
    facts && `static ${formatMs(facts.statics[row], 1)} ms`,
    facts && { '0': 'killed', '-1': 'flipped' }[facts.factors[row]],
    `${formatValue(headers.offsets[row] * perMetre)} ${unit}`,
    `S ${stations.source.ids[headers.stations.source[row]]}`,
    `R ${stations.receiver.ids[headers.stations.receiver[row]]}`,
    `CMP ${binName(grid, headers.bins[row])}`,
    `trace ${headers.traces[row] + 1}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
