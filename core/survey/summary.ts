import { extent } from '../base/numbers.ts';
import { commonSampling } from '../formats/sampling.ts';
import { describeCoding } from '../formats/segy/open-file.ts';
import { extentOver } from './binning/plan.ts';
import type { OpenedSurvey, TraceCounts } from './opened-survey.ts';
import { staticsRefusal } from './suitability.ts';
import { bySide, is3d, SIDES, type BySide, type Geometry } from './survey.ts';

/** A survey in a few numbers, in metres and seconds. Small, and plain enough for JSON. */
export interface SurveySummary
  extends TraceCounts, Pick<OpenedSurvey, 'unit' | 'geometryFrom' | 'projection' | 'headerStatics'> {
  readonly files: readonly { path: string; coding: string; traces: number }[];
  readonly traces: number;
  readonly live: number;
  /** Of the longest trace in the files. */
  readonly samples: number;
  /** 0 if no header gives it. */
  readonly interval: number;
  readonly start: number;
  readonly stations: BySide<number>;
  readonly offsets: readonly [number, number];
  /** Of the surface. */
  readonly elevations: readonly [number, number];
  readonly is3d: boolean;
  readonly bins: Pick<Geometry['bins'], 'columns' | 'rows' | 'columnSpacing' | 'rowSpacing'>;
  /** Of the inlines, or from the first bin of a line to its last: degrees clockwise from north. */
  readonly azimuth: number;
  /** Live traces per bin, over the bins that hold any. */
  readonly fold: { readonly mean: number; readonly largest: number };
  /** Why statics cannot be solved. */
  readonly staticsRefusal?: string;
}

/** Live traces in each bin. */
export function binFold({ bins, live }: Geometry): Int32Array {
  const fold = new Int32Array(bins.columns * bins.rows);
  for (let k = 0; k < live.length; k++) fold[bins.ofTrace[live[k]]]++;
  return fold;
}

const rangeOf = (values: ArrayLike<number>): [number, number] => (values.length ? extent(values) : [0, 0]);

export function summariseSurvey(opened: OpenedSurvey): SurveySummary {
  const { survey, unit, geometryFrom, projection, headerStatics } = opened;
  const { files, live, stations, offset } = survey;
  const { columns, rows, columnSpacing, rowSpacing, x, y } = survey.bins;
  const fold = binFold(survey).filter(Boolean);
  const heights = SIDES.flatMap((side) => {
    const surface = stations[side].z.map((z, station) => z + opened.details[side].depth[station]);
    return surface.length ? extent(surface) : [];
  });
  return {
    ...opened.counts,
    unit,
    geometryFrom,
    projection,
    headerStatics,
    files: files.map((file) => ({ path: file.path, coding: describeCoding(file), traces: file.traceCount })),
    traces: survey.traceCount,
    live: live.length,
    ...commonSampling(files),
    start: survey.time.start,
    stations: bySide((side) => stations[side].count),
    offsets: extentOver(offset, live),
    elevations: rangeOf(heights),
    is3d: is3d(survey),
    bins: { columns, rows, columnSpacing, rowSpacing },
    azimuth: ((Math.atan2(x[columns - 1] - x[0], y[columns - 1] - y[0]) * 180) / Math.PI + 360) % 360,
    fold: { mean: live.length / Math.max(1, fold.length), largest: rangeOf(fold)[1] },
    staticsRefusal: opened.problem ?? staticsRefusal(survey),
  };
}
