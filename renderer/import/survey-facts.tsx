import type { ReactNode } from 'react';
import type { SurveySummary } from '../../core/survey/summary.ts';
import { Facts } from '../controls/facts.tsx';
import { formatCount, formatMs, formatNumber } from '../controls/format.ts';
import { unitsPerMetre } from '../state/project.ts';

const GEOMETRY_SOURCES = { headers: 'trace headers', sps: 'SPS', table: 'station table', layout: 'the layout given' };
const HEADER_STATICS = { absent: undefined, pending: 'not yet applied', mixed: 'applied to some', applied: 'applied' };

export function SurveyFacts({ summary }: { summary: SurveySummary }): ReactNode {
  const { unit, traces, live, samples, interval, start, stations, bins, fold, is3d } = summary;
  const length = (metres: number): number => Number((metres * unitsPerMetre(unit)).toPrecision(4));
  const span = ([low, high]: readonly [number, number]): string =>
    `${[...new Set([low, high].map((end) => formatNumber(end * unitsPerMetre(unit), high - low < 20 ? 1 : 0)))].join(' to ')} ${unit}`;
  const ifAny = (count: number): string | undefined => (count ? formatCount(count) : undefined);
  const recording = {
    Format: [...new Set(summary.files.map(({ coding }) => coding))].join('; '),
    Traces: formatCount(traces),
    Dead: ifAny(summary.dead),
    Auxiliary: ifAny(summary.auxiliary),
    Repeated: ifAny(summary.repeated ?? 0),
    'Without position': ifAny(summary.unplaced),
    Samples: `${formatCount(samples)} at ${interval ? Number(formatMs(interval, 4)) : '?'} ms`,
    Times: interval ? `${formatMs(start, 0)} to ${formatMs(start + (samples - 1) * interval, 0)} ms` : undefined,
    'Header statics': HEADER_STATICS[summary.headerStatics],
  };
  const geometry = live > 0 && {
    Geometry: `${is3d ? '3D' : '2D line'}, from ${GEOMETRY_SOURCES[summary.geometryFrom]}`,
    Projection: summary.projection,
    Sources: formatCount(stations.source),
    Receivers: formatCount(stations.receiver),
    Offsets: span(summary.offsets),
    Elevations: span(summary.elevations),
    Bins: is3d
      ? `${bins.columns} × ${bins.rows}, of ${length(bins.columnSpacing)} × ${length(bins.rowSpacing)} ${unit}`
      : `${formatCount(bins.columns)}, of ${length(bins.columnSpacing)} ${unit}`,
    Azimuth: `${formatNumber(summary.azimuth, 1)}°`,
    Fold: `${formatNumber(fold.mean, 1)}, at most ${fold.largest}`,
  };
  return <Facts facts={{ ...recording, ...geometry }} />;
}
