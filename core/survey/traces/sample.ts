// Samples of a survey's traces, chosen by place so that the order of the file does not matter.
import { sharedFilter } from '../../base/arrays.ts';
import { bySide, type BySide, type Geometry } from '../survey.ts';

const TRACES_SAMPLED = 256;

/** About `count` traces, spread over the survey. */
export function chooseTraces(
  { survey, traces }: { readonly survey: Geometry; readonly traces: Int32Array },
  count = TRACES_SAMPLED,
): Int32Array {
  const { source, receiver } = survey.stations;
  const share = count / traces.length;
  return sharedFilter(traces, (trace) => {
    const mixed = Math.imul(source.ofTrace[trace] + 1, 0x9e3779b1) + Math.imul(receiver.ofTrace[trace], 0x6b43a9b5);
    return (mixed >>> 0) / 2 ** 32 < share;
  });
}

/** A number from 0 to 1 for each pair of stations, with no pattern along a gather. */
function lotOf(source: number, receiver: number): number {
  let bits = Math.imul(source + 1, 0x9e3779b1) ^ Math.imul(receiver + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 13), 0x297a2d39);
  return (bits >>> 0) / 2 ** 32;
}

interface FoldRanks {
  readonly folds: BySide<Int32Array>;
  /** The traces of a trace's poorer station. */
  readonly foldOf: (trace: number) => number;
  /** Under 1 for the traces that thinning to `kept` at a station leaves, and evenly spread among them. */
  readonly rankOf: (trace: number, kept: number) => number;
}

export function rankByFold({ stations }: Geometry, traces: Int32Array): FoldRanks {
  const [sourceOf, receiverOf] = [stations.source.ofTrace, stations.receiver.ofTrace];
  const folds = bySide((side) => new Int32Array(stations[side].count));
  for (let k = 0; k < traces.length; k++) {
    folds.source[sourceOf[traces[k]]]++;
    folds.receiver[receiverOf[traces[k]]]++;
  }
  const foldOf = (trace: number): number => Math.min(folds.source[sourceOf[trace]], folds.receiver[receiverOf[trace]]);
  return {
    folds,
    foldOf,
    rankOf: (trace, kept) => lotOf(sourceOf[trace], receiverOf[trace]) * Math.max(1, foldOf(trace) / kept),
  };
}
