// Carries the CDP, inline and crossline numbers of the trace headers over to the fitted bins.
import { indexRange, sharedCopy } from '../../base/arrays.ts';
import { extent, interpolate, median } from '../../base/numbers.ts';
import { groupMeans } from '../binning/plan.ts';
import type { BinNumberKind } from '../numbering.ts';
import { is3d, type Bins, type Geometry } from '../survey.ts';

/** Share of the traces whose number must be that of their bin. The others lie across the edge of a bin. */
const AGREEING = 0.6;
/** Bins this much finer than the survey's CDPs would repeat too many numbers. */
const LEAST_STEP = 0.9;

interface LineNumbers {
  readonly numbers: Int32Array;
  /** From one column, and from one row, to the next. */
  readonly steps: readonly [number, number];
}

/** The number that most of a bin's traces have, by Boyer and Moore's vote; NaN for an empty bin. */
function prevailing({ bins, live }: Geometry, words: Int32Array): Float64Array {
  const numbers = new Float64Array(bins.x.length).fill(NaN);
  const lead = new Int32Array(numbers.length);
  for (let k = 0; k < live.length; k++) {
    const bin = bins.ofTrace[live[k]];
    if (lead[bin] === 0) numbers[bin] = words[live[k]];
    lead[bin] += numbers[bin] === words[live[k]] ? 1 : -1;
  }
  return numbers;
}

function agrees({ bins, live }: Geometry, words: Int32Array, numbers: Int32Array, within = 0): boolean {
  let agreeing = 0;
  for (let k = 0; k < live.length; k++)
    if (Math.abs(numbers[bins.ofTrace[live[k]]] - words[live[k]]) <= within) agreeing++;
  return agreeing >= AGREEING * live.length;
}

/** Numbers that step evenly along the columns and the rows, which gives the empty bins theirs too. */
function latticeOf(geometry: Geometry, words: Int32Array): LineNumbers | undefined {
  if (!extent(words).some(Boolean)) return undefined;
  const { columns } = geometry.bins;
  const found = prevailing(geometry, words);
  const typical = (values: Float64Array): number => Math.round(median(values.filter(Number.isFinite)));
  const [along, across] = [1, columns].map((stride) =>
    typical(found.map((number, bin) => found[bin + stride] - number)),
  );
  const fromFirst = (bin: number): number => along * (bin % columns) + across * Math.floor(bin / columns);
  const first = typical(found.map((number, bin) => number - fromFirst(bin)));
  const numbers = sharedCopy(
    Int32Array,
    found.map((_, bin) => first + fromFirst(bin)),
  );
  return agrees(geometry, words, numbers) ? { numbers, steps: [along, across] } : undefined;
}

/** On a crooked line, or with bins of another size, each bin takes the CDP number that lies nearest to it. */
function nearestAlongLine(geometry: Geometry, words: Int32Array): Int32Array | undefined {
  const { columns, ofTrace } = geometry.bins;
  const means = groupMeans(words, ofTrace, columns);
  const filled = indexRange(0, columns).filter((bin) => means[bin] !== 0);
  const known = Float64Array.from(filled, (bin) => means[bin]);
  const step = (known.at(-1)! - known[0]) / (filled.at(-1)! - filled[0]);
  if (!(Math.abs(step) >= LEAST_STEP)) return undefined;
  const numbers = sharedCopy(
    Int32Array,
    means.map((_, bin) => Math.round(interpolate(filled, known, bin))),
  );
  const isOrdered = numbers.every((number, bin) => bin === 0 || (number - numbers[bin - 1]) * step >= 0);
  return isOrdered && agrees(geometry, words, numbers, Math.abs(step)) ? numbers : undefined;
}

/** Only the kinds of number that tell the bins apart. */
export function ownBinNumbers(geometry: Geometry, wordsOf: (kind: BinNumberKind) => Int32Array): Bins['numbers'] {
  const cdps = latticeOf(geometry, wordsOf('cdp'));
  const [inlines, crosslines] = [latticeOf(geometry, wordsOf('inline')), latticeOf(geometry, wordsOf('crossline'))];
  if (!is3d(geometry)) {
    const cdp = cdps?.steps[0] ? cdps.numbers : nearestAlongLine(geometry, wordsOf('cdp'));
    const isNumbered = inlines && crosslines && (inlines.steps[0] || crosslines.steps[0]);
    return cdp || isNumbered
      ? { ...(cdp && { cdp }), ...(isNumbered && { inline: inlines.numbers, crossline: crosslines.numbers }) }
      : undefined;
  }
  const isGrid =
    inlines && crosslines && inlines.steps[0] * crosslines.steps[1] !== inlines.steps[1] * crosslines.steps[0];
  return {
    ...(cdps?.steps.every(Boolean) && { cdp: cdps.numbers }),
    ...(isGrid && { inline: inlines.numbers, crossline: crosslines.numbers }),
  };
}
