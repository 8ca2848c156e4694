import { noCorrections, traceStatic, type Corrections } from '../corrections.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { bySide, SIDES } from '../survey.ts';

const MOST_SWEEPS = 50;
/** In seconds. */
const SETTLED = 1e-5;

/** The totals of bytes 103-104 as a static for each station, by Gauss-Seidel sweeps from those of bytes 99-102. */
export function appliedByStation({ survey, details, appliedStatics }: OpenedSurvey): Corrections {
  const applied = {
    ...noCorrections(survey),
    statics: bySide((side) => details[side].fieldStatic.map((value) => value || 0)),
  };
  for (let sweep = 0, largest = Infinity; sweep < MOST_SWEEPS && largest > SETTLED; sweep++) {
    largest = 0;
    for (const side of SIDES) {
      const { count, ofTrace } = survey.stations[side];
      const [left, fold] = [new Float64Array(count), new Int32Array(count)];
      for (const trace of survey.live) {
        left[ofTrace[trace]] += appliedStatics![trace] - traceStatic(survey, applied, trace);
        fold[ofTrace[trace]]++;
      }
      left.forEach((total, station) => {
        const change = total / (fold[station] || 1);
        applied.statics[side][station] += change;
        largest = Math.max(largest, Math.abs(change));
      });
    }
  }
  return applied;
}
