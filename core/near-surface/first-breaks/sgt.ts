// pyGIMLi's traveltime file: a list of points, then a row for each pick with the numbers of its two points.
import { InputError } from '../../base/errors.ts';
import { extent, METRES_PER_FOOT } from '../../base/numbers.ts';
import { decimal } from '../../formats/text/csv.ts';
import { faultAt, quoted, type TextFile } from '../../formats/text/decode.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { bySide, is3d, SIDES, type Geometry, type Side } from '../../survey/survey.ts';
import type { PickRow } from './first-breaks.ts';

/** A point is a station's if it lies within this share of a bin of it. */
const NEAR_BINS = 0.25;

/** A line has one coordinate: its x if it runs along that axis, and else the distance from its first station. */
function linePlaces({ stations, bins }: Geometry): (side: Side) => Float64Array {
  const range = (axis: 'y' | 'along'): number[] => extent(SIDES.flatMap((side) => extent(stations[side][axis])));
  const [[low, high], [first]] = [range('y'), range('along')];
  const runsAlongX = high - low < bins.columnSpacing;
  return (side) => (runsAlongX ? stations[side].x : stations[side].along.map((along) => along - first));
}

/** In metres and seconds. Sources and receivers at one place share a point. */
export function* sgtLines(geometry: Geometry, times: Float32Array): Generator<string> {
  const { stations, live } = geometry;
  const jointStationsOf = linePlaces(geometry);
  const coordinates = bySide((side) => {
    const { x, y, z } = stations[side];
    const axes = is3d(geometry) ? [x, y, z] : [jointStationsOf(side), z];
    return Array.from(x, (_, station) => axes.map((axis) => decimal(axis[station], 3)).join(' '));
  });
  const points = [...new Set(SIDES.flatMap((side) => coordinates[side]))].sort((a, b) => parseFloat(a) - parseFloat(b));
  const numbers = new Map(points.map((point, index) => [point, index + 1]));
  const picked = live.filter((trace) => Number.isFinite(times[trace]));
  yield* [`${points.length} # shot/geophone points`, is3d(geometry) ? '#x y z' : '#x y', ...points];
  yield* [`${picked.length} # measurements`, '#s g t'];
  for (const trace of picked) {
    const ends = SIDES.map((side) => numbers.get(coordinates[side][stations[side].ofTrace[trace]]));
    yield `${ends.join(' ')} ${times[trace].toFixed(6)}`;
  }
}

interface Block {
  readonly titles: string[];
  readonly rows: { readonly line: number; readonly values: number[] }[];
}

/** The points and the picks. Each block is a count, perhaps a comment that titles its columns, and that many rows. */
function blocksOf(file: TextFile): Block[] {
  const lines = file.lines.map((text, index) => {
    const [data, ...remarks] = text.split('#');
    const words = (part: string): string[] => part.toLowerCase().split(/\s+/).filter(Boolean);
    return { line: index + 1, cells: words(data), remark: words(remarks.join(' ')) };
  });
  const filled = lines.filter(({ cells }) => cells.length > 0);
  let next = 0;
  return ['points', 'picks'].map((name) => {
    const opening = filled[next++];
    if (!opening) throw new InputError(`${file.path} ends before its ${name}. Save it again whole.`);
    const count = Number(opening.cells.join(' '));
    if (!Number.isInteger(count) || count < 1) {
      throw faultAt(file, opening.line, `the number of ${name} should stand here alone. Check the count before it.`);
    }
    const rows = filled.slice(next, (next += count)).map(({ line, cells }) => {
      const wrong = cells.find((cell) => !Number.isFinite(Number(cell)));
      if (wrong) throw faultAt(file, line, `${quoted(wrong)} is not a number. Write it with a decimal point.`);
      return { line, values: cells.map(Number) };
    });
    if (rows.length < count) {
      throw faultAt(
        file,
        opening.line,
        `it promises ${count} ${name}, and ${rows.length} follow. Save it again whole.`,
      );
    }
    const remarks = lines.slice(opening.line, rows[0].line - 1).map(({ remark }) => remark);
    return { titles: remarks.findLast((words) => words.includes('x') || words.includes('s')) ?? [], rows };
  });
}

/** Each point's station on one side, or -1. */
function stationsAt({ survey, unit }: OpenedSurvey, points: Block, side: Side): number[] {
  const { x, y } = survey.stations[side];
  const along = linePlaces(survey)(side);
  const onMap = (point: number[], k: number): number => Math.hypot(x[k] - point[0], y[k] - point[1]);
  const onLine = (point: number[], k: number): number => Math.abs(along[k] - point[0]);
  const nearest = (point: number[], distance: typeof onMap): number => {
    let [best, least] = [-1, NEAR_BINS * survey.bins.columnSpacing];
    for (let k = 0; k < x.length; k++) if (distance(point, k) < least) [best, least] = [k, distance(point, k)];
    return best;
  };
  // The file names no unit, and on a line its second column may be y or the elevation.
  const readings = (unit === 'ft' ? [1, METRES_PER_FOOT] : [1]).flatMap((scale) =>
    (is3d(survey) ? [onMap] : [onMap, onLine]).map((distance) =>
      points.rows.map(({ values }) =>
        nearest(
          values.map((value) => value * scale),
          distance,
        ),
      ),
    ),
  );
  const found = (stations: number[]): number => stations.filter((station) => station >= 0).length;
  return readings.reduce((best, reading) => (found(reading) > found(best) ? reading : best));
}

export function sgtRows(file: TextFile, opened: OpenedSurvey): PickRow[] {
  const [points, picks] = blocksOf(file);
  const titles = picks.titles.length ? picks.titles : ['s', 'g', 't'];
  const [s, g, valid] = ['s', 'g', 'valid'].map((title) => titles.indexOf(title));
  const t = titles.findIndex((title) => /^t(\/m?s)?$/.test(title));
  if (Math.min(s, g, t) < 0) throw faultAt(file, picks.rows[0].line - 1, 'the picks need the columns s, g and t.');
  const stationOf = bySide((side) => stationsAt(opened, points, side));
  const { source, receiver } = opened.survey.stations;
  const key = (from: number, to: number): number => (Math.min(from, to) < 0 ? -1 : from * receiver.count + to);
  const tracesOf = Map.groupBy(opened.survey.live, (trace) => key(source.ofTrace[trace], receiver.ofTrace[trace]));
  return picks.rows.flatMap(({ line, values }) => {
    if (values.length < titles.length) throw faultAt(file, line, `it needs a number for each of ${titles.join(' ')}.`);
    const [from, to] = [stationOf.source[values[s] - 1], stationOf.receiver[values[g] - 1]];
    if (from === undefined || to === undefined) {
      throw faultAt(file, line, `its points must be numbered from 1 to ${points.rows.length}. Correct them.`);
    }
    const time = values[valid] === 0 ? NaN : values[t] / (titles[t] === 't/ms' ? 1000 : 1);
    return (tracesOf.get(key(from, to)) ?? [-1]).map((trace) => ({ line, trace, time, quality: 1, edited: true }));
  });
}
