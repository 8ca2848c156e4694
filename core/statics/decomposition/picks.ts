import { defineTask } from '../../base/job.ts';
import { extent } from '../../base/numbers.ts';
import { bySide, SIDES, type Geometry } from '../../survey/survey.ts';
import { partsOf, visitRows } from '../correlation/correlations.ts';
import { pickCorrelation } from '../correlation/picker.ts';
import type { StaticsSettings } from '../settings/fields.ts';
import type { Problem, Statics } from './problem.ts';
import { blurGrid } from '../../inversion/smoothing.ts';

/** The shift that each trace asks for, in seconds, and its weight: the height of its peak, or 0 if it has none. */
export interface Picks {
  readonly shifts: Float32Array;
  readonly weights: Float32Array;
}

/** Picks every trace's own correlation. */
export function pickTraces({ geometry, correlations, settings }: Problem): Picks {
  const { reach, lagInterval } = correlations;
  const range = settings.maxShift / 1000 / lagInterval;
  const picks = { shifts: new Float32Array(geometry.traceCount), weights: new Float32Array(geometry.traceCount) };
  for (const part of partsOf(correlations)) {
    visitRows(correlations, part, (trace, values, from, contributions) => {
      if (contributions === 0) return;
      const own = values.subarray(from, from + 2 * reach + 1);
      const { place, height } = pickCorrelation(own, reach - range, reach + range, settings);
      if (!(height > 0)) return;
      picks.shifts[trace] = (place - reach) * lagInterval;
      picks.weights[trace] = height;
    });
  }
  return picks;
}

/** One kind of unknown in: pick = source + receiver + structure + moveout * offset squared. */
interface Term {
  readonly values: Float64Array;
  readonly ofTrace: Int32Array;
  readonly factor: (trace: number) => number;
  /** Shares the sums of neighbouring unknowns. */
  readonly smooth?: (sums: Float64Array) => void;
}

function subsurfaceTerms({ bins, offset }: Geometry, terms: number): Term[] {
  const longest = extent(offset)[1] || 1;
  const term = (factor: Term['factor'], metres: number): Term => ({
    values: new Float64Array(bins.rows * bins.columns),
    ofTrace: bins.ofTrace,
    factor,
    smooth: (sums) => blurGrid(sums, bins.columns, metres / bins.columnSpacing, metres / bins.rowSpacing),
  });
  // Structure is shared with the next bins, which ties together stations that have no midpoint in common.
  const structure = term(() => 1, bins.columnSpacing);
  const moveout = term((trace) => (offset[trace] / longest) ** 2, longest / 4);
  return [structure, moveout].slice(0, terms - 2);
}

/** The damped least-squares values of one term, given each trace's misfit with the term's present values. */
function solveTerm(
  term: Term,
  traces: Int32Array,
  weights: Float32Array,
  misfit: Float64Array,
  damping: number,
): Float64Array {
  const sums = new Float64Array(term.values.length);
  const norms = new Float64Array(term.values.length);
  for (const trace of traces) {
    const unknown = term.ofTrace[trace];
    const factor = term.factor(trace);
    sums[unknown] += weights[trace] * factor * (misfit[trace] + factor * term.values[unknown]);
    norms[unknown] += weights[trace] * factor * factor;
  }
  term.smooth?.(sums);
  term.smooth?.(norms);
  return sums.map((sum, unknown) => (norms[unknown] > 0 ? sum / (norms[unknown] + damping) : 0));
}

/** Picks this many dominant periods from the fit get half their weight. */
const OUTLIER_PERIODS = 1 / 3;
const SWEEPS_PER_WEIGHTING = 3;

/** A pick on the wrong cycle is a period out, and would outweigh many good ones. Small misfits keep their weight. */
function withoutOutliers({ weights }: Picks, misfit: Float64Array, settings: StaticsSettings): Float32Array {
  const scale = OUTLIER_PERIODS / settings.dominantFrequency;
  return weights.map((weight, trace) => weight / (1 + (misfit[trace] / scale) ** 4));
}

/**
 * Fits picks by sweeping over the terms (Li 1999, 2.5.1 and appendix A). Within a sweep, later terms see all of the
 * earlier ones' change (Gauss-Seidel), none of it (Jacobi), or a share.
 */
export function fitPicks(geometry: Geometry, picks: Picks, settings: StaticsSettings): Statics {
  const traces = geometry.live;
  const statics = bySide((side) => new Float64Array(geometry.stations[side].count));
  const surface = SIDES.filter((side) => side === 'receiver' || !settings.holdSources).map((side): Term => ({
    values: statics[side],
    ofTrace: geometry.stations[side].ofTrace,
    factor: () => 1,
  }));
  const terms = [...subsurfaceTerms(geometry, settings.terms), ...surface];
  const jacobi = settings.jacobiShare / 100;
  // Terms that cannot see each other all claim the same misfit, and would swing for ever if each took the whole of it.
  const relaxation = 1 / (1 + jacobi * (terms.length - 1));
  const heights = picks.weights.filter((weight) => weight > 0);
  const damping = (settings.damping * heights.reduce((total, height) => total + height, 0)) / (heights.length || 1);
  const misfit = Float64Array.from(picks.shifts);
  let { weights } = picks;
  for (let sweep = 0; sweep < settings.sweeps; sweep++) {
    // Not before a first fit, or every pick of a station with a large static would count as an outlier.
    if (sweep > 0 && sweep % SWEEPS_PER_WEIGHTING === 0) weights = withoutOutliers(picks, misfit, settings);
    const seen = misfit.slice();
    for (const term of terms) {
      const solved = solveTerm(term, traces, weights, seen, damping);
      const steps = solved.map((value, unknown) => relaxation * (value - term.values[unknown]));
      steps.forEach((step, unknown) => (term.values[unknown] += step));
      for (const trace of traces) {
        const step = steps[term.ofTrace[trace]] * term.factor(trace);
        misfit[trace] -= step;
        seen[trace] -= (1 - jacobi) * step;
      }
    }
  }
  return statics;
}

export const decomposePicksTask = defineTask('statics/fit-picks', (problem: Problem): Statics => {
  const { geometry, correlations, settings } = problem;
  const change = fitPicks(geometry, pickTraces(problem), settings);
  return bySide((side) =>
    change[side].map((value, station) =>
      correlations.contributions[side][station] < settings.minContributions ? 0 : value,
    ),
  );
});
