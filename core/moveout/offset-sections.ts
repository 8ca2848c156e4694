import { InputError } from '../base/errors.ts';
import { spans } from '../base/job.ts';
import { mean, median } from '../base/numbers.ts';
import { is3d, type Survey } from '../survey/survey.ts';

/** Empty places beyond which a section is cut in two. */
const LONGEST_GAP = 8;
const SHORTEST_SECTION = 4;

/** The usual step between places along the line, where those less than `least` apart count as one. */
export function usualStep(places: ArrayLike<number>, least: number): number {
  const sorted = Float64Array.from(places).sort();
  const steps = sorted
    .subarray(1)
    .map((place, k) => place - sorted[k])
    .filter((step) => step > least);
  // Stations stand off their pegs. That cancels in a mean of the steps, but not in their median.
  const typical = median(steps);
  return mean(steps.filter((step) => Math.abs(step - typical) < typical / 2)) || typical || 1;
}

export function requireSections(survey: Survey): void {
  if (!is3d(survey)) return;
  throw new InputError(
    `${survey.files[0].path} is a 3D survey, and f-x prediction is for 2D lines: it needs rows of evenly spaced ` +
      'traces of one offset and azimuth. Use --method auto, eomap without --fx-filter, or stack-power.',
  );
}

/** The traces of each signed offset, to the nearest receiver interval. */
function offsetClasses({ stations: { source, receiver }, bins }: Survey, traces: Int32Array): number[][] {
  const interval = usualStep(receiver.along, bins.columnSpacing / 2);
  const intervals = (trace: number): number =>
    (receiver.along[receiver.ofTrace[trace]] - source.along[source.ofTrace[trace]]) / interval;
  // Shots often stand between stations, where plain rounding would split one offset between two classes.
  const meanOf = (wave: (angle: number) => number): number =>
    mean(Float64Array.from(traces, (trace) => wave(2 * Math.PI * intervals(trace))));
  const phase = Math.atan2(meanOf(Math.sin), meanOf(Math.cos)) / (2 * Math.PI);
  return [...Map.groupBy(traces, (trace) => Math.round(intervals(trace) - phase)).values()];
}

/** Lays one class out at even steps. A repeated shot goes to a further section. */
function layOut(survey: Survey, traces: readonly number[]): number[][] {
  const { source } = survey.stations;
  const along = (trace: number): number => source.along[source.ofTrace[trace]];
  const step = usualStep(traces.map(along), survey.bins.columnSpacing / 2);
  const sections: number[][] = [];
  const repeated: number[] = [];
  let previous = -Infinity;
  for (const trace of traces.toSorted((a, b) => along(a) - along(b))) {
    const steps = Math.round((along(trace) - previous) / step);
    if (steps === 0) {
      repeated.push(trace);
      continue;
    }
    if (steps > LONGEST_GAP) sections.push([trace]);
    else sections.at(-1)!.push(...Array.from({ length: steps - 1 }, () => -1), trace);
    previous = along(trace);
  }
  return repeated.length >= SHORTEST_SECTION ? [...sections, ...layOut(survey, repeated)] : sections;
}

/** Common-offset sections of at most `longest` evenly spaced traces, with -1 where a trace is missing. */
export function offsetSections(survey: Survey, traces: Int32Array, longest: number): Int32Array[] {
  requireSections(survey);
  return offsetClasses(survey, traces)
    .flatMap((members) => layOut(survey, members))
    .filter((section) => section.length >= SHORTEST_SECTION)
    .flatMap((section) =>
      spans(section.length, longest).map(({ first, count }) => Int32Array.from(section.slice(first, first + count))),
    );
}
