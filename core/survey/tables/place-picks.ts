// Where on the map a velocity function lies, by whatever its file places it.
import { clamp, interpolate } from '../../base/numbers.ts';
import type { Picks } from '../../formats/text/velocity-table.ts';
import { binNumber } from '../numbering.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { is3d, type Bins, type Side } from '../survey.ts';

export type Placed = Pick<OpenedSurvey, 'survey' | 'cdps' | 'unit'> & Partial<Pick<OpenedSurvey, 'details'>>;

export interface Position {
  readonly x: number;
  readonly y: number;
}

interface NumberedPlaces {
  /** Rising. */
  readonly numbers: Int32Array | Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** A 3D survey must have the number, once. Along a line, numbers between and beyond those that it has are placed too. */
function numberedPosition({ numbers, x, y }: NumberedPlaces, number: number, isExact: boolean): Position | undefined {
  const isLone = numbers.includes(number) && numbers.indexOf(number) === numbers.lastIndexOf(number);
  if (numbers.length < 2 || (isExact && !isLone)) return undefined;
  const last = numbers.length - 1;
  const beyond = (number - clamp(number, numbers[0], numbers[last])) / (numbers[last] - numbers[0]);
  const along = (axis: Float64Array): number => interpolate(numbers, axis, number) + beyond * (axis[last] - axis[0]);
  return { x: along(x), y: along(y) };
}

/** Undefined where the survey gives the stations no such numbers. */
function stationPlaces({ survey, details }: Placed, side: Side, byRecord = false): NumberedPlaces | undefined {
  const own = details?.[side];
  const numbers = byRecord ? own?.records : own?.numberedBy === 'count' ? undefined : own?.points;
  if (!numbers) return undefined;
  const order = [...numbers.keys()].sort((a, b) => numbers[a] - numbers[b]);
  const sorted = (values: ArrayLike<number>): Float64Array => Float64Array.from(order, (station) => values[station]);
  return { numbers: sorted(numbers), x: sorted(survey.stations[side].x), y: sorted(survey.stations[side].y) };
}

/** Numbers step evenly over the bins, so the first bin and its two neighbours give every place. */
function gridPosition(bins: Bins, inline: number, crossline: number): Position | undefined {
  const [along, across] = [Math.min(1, bins.columns - 1), bins.rows > 1 ? bins.columns : 0];
  const [[di, ia, ib], [dc, ca, cb]] = (['inline', 'crossline'] as const).map((kind) => {
    const first = binNumber(bins, kind, 0);
    return [kind === 'inline' ? inline : crossline, binNumber(bins, kind, along), binNumber(bins, kind, across)].map(
      (number) => number - first,
    );
  });
  if (bins.rows === 1) {
    const places = { numbers: Int32Array.from(bins.x.keys()), x: bins.x, y: bins.y };
    const column = ca ? dc / ca : di / ia;
    return di === column * ia && dc === column * ca ? numberedPosition(places, column, false) : undefined;
  }
  const [column, row] = [di * cb - dc * ib, dc * ia - di * ca].map((product) => product / (ia * cb - ca * ib));
  const at = (axis: Float64Array): number =>
    axis[0] + column * (axis[along] - axis[0]) + row * (axis[across] - axis[0]);
  return { x: at(bins.x), y: at(bins.y) };
}

/** Gives a function that finds each position. Numbers that the survey lacks give none. */
export function pickPlacer(opened: Placed): (picks: Picks) => Position | undefined {
  const { bins } = opened.survey;
  const isExact = is3d(opened.survey);
  const byNumber = {
    cdp: opened.cdps,
    // On a line, shots are often all that is numbered, and by the stations that they stand at.
    station:
      stationPlaces(opened, 'receiver') ??
      (opened.details?.source.numberedBy ? undefined : stationPlaces(opened, 'source')),
    shot: stationPlaces(opened, 'source'),
    record: stationPlaces(opened, 'source', true),
  };
  return (picks) => {
    const { x, y, inline, crossline } = picks;
    if (crossline !== undefined) {
      const onLine = isExact ? NaN : binNumber(bins, 'inline', 0);
      return Number.isNaN(inline ?? onLine) ? undefined : gridPosition(bins, inline ?? onLine, crossline);
    }
    if (x === undefined) {
      const key = (['cdp', 'station', 'shot', 'record'] as const).find((name) => picks[name] !== undefined);
      return key && byNumber[key] && numberedPosition(byNumber[key], picks[key]!, isExact);
    }
    if (y !== undefined) return { x, y };
    if (isExact) return undefined;
    const nearest = bins.x.reduce((best, at, bin) => (Math.abs(at - x) < Math.abs(bins.x[best] - x) ? bin : best), 0);
    return { x, y: bins.y[nearest] };
  };
}

/** What the survey has of the numbers that a function is placed by, for a message. */
export function numbersHeld({ survey, cdps }: Placed, picks: Picks): string {
  if (picks.crossline !== undefined) {
    const range = (kind: 'inline' | 'crossline'): string =>
      `${kind}s ${binNumber(survey.bins, kind, 0)} to ${binNumber(survey.bins, kind, survey.bins.x.length - 1)}`;
    return `It has ${range('inline')} and ${range('crossline')}`;
  }
  if ((picks.station ?? picks.shot ?? picks.record) !== undefined)
    return 'Its stations have other numbers, or none (--receiver-point-byte, --stations and --sps give them)';
  const { numbers } = cdps;
  return numbers.length ? `Its traces have CDPs ${numbers[0]} to ${numbers.at(-1)}` : 'Its traces have no CDP numbers';
}
