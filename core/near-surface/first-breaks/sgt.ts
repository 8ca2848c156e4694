// A survey's picks as pyGIMLi's traveltime file, and back.
import { extent, median } from '../../base/numbers.ts';
import { decimal } from '../../formats/text/csv.ts';
import { ADDED_TIME, elevationAxis, type Sgt } from '../../formats/text/sgt.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { bySide, is3d, SIDES, type BySide } from '../../survey/survey.ts';
import type { PickRow } from './first-breaks.ts';
import { linePlaces, stationsOfPoints } from './sgt-points.ts';

/** Metres. A shot this little above or below a geophone is at it; more, and the geophone is in a well. */
const SAME_LEVEL = 1;

/** Seconds from each charge up to the surface: its uphole time, or else that of a straight ray to its nearest pick. */
function upholeTimes({ survey, details }: OpenedSurvey, times: Float32Array, picked: Int32Array): Float64Array {
  const { depth, uphole } = details.source;
  const { ofTrace, count } = survey.stations.source;
  const nearest = new Int32Array(count).fill(-1);
  for (const trace of picked) {
    const shot = ofTrace[trace];
    if (nearest[shot] < 0 || survey.offset[trace] < survey.offset[nearest[shot]]) nearest[shot] = trace;
  }
  const straight = (shot: number): number =>
    (times[nearest[shot]] * depth[shot]) / Math.hypot(survey.offset[nearest[shot]], depth[shot]);
  return depth.map((metres, shot) => (metres > 0 ? uphole[shot] || Math.max(0, straight(shot)) || 0 : 0));
}

/** Each station's row among the points. pyGIMLi draws the ground through them, so all are at the surface. */
function pointRows({ survey, details }: OpenedSurvey, unit: LengthUnit): BySide<string[]> {
  const [{ stations }, along] = [survey, linePlaces(survey)];
  const text = (metres: number): string => decimal(metres / METRES_PER[unit], 3);
  const plan = bySide((side) => {
    const { x, y } = stations[side];
    return Array.from(x, (_, k) => (is3d(survey) ? [x[k], y[k]] : [along[side][k]]).map(text).join(' '));
  });
  const groundAt = new Map(plan.receiver.map((place, k) => [place, stations.receiver.z[k]]));
  return bySide((side) =>
    plan[side].map((place, k) => {
      const surface = stations[side].z[k] + (side === 'source' ? details.source.depth[k] : 0);
      const ground = side === 'source' ? (groundAt.get(place) ?? surface) : surface;
      return `${place} ${text(Math.abs(ground - surface) < SAME_LEVEL ? ground : surface)}`;
    }),
  );
}

/** Times are in seconds. A pick whose shot and geophone are one point has no ray, and is left out. */
export function* sgtLines(opened: OpenedSurvey, times: Float32Array, unit: LengthUnit): Generator<string> {
  const { survey, details } = opened;
  const { stations, live, offset } = survey;
  const rows = pointRows(opened, unit);
  const points = [...new Set(SIDES.flatMap((side) => rows[side]))].sort((a, b) => parseFloat(a) - parseFloat(b));
  const numbers = new Map(points.map((point, index) => [point, index + 1]));
  const endsOf = (trace: number): number[] =>
    SIDES.map((side) => numbers.get(rows[side][stations[side].ofTrace[trace]])!);
  const picked = live.filter((trace) => Number.isFinite(times[trace]));
  const written = picked.filter((trace) => new Set(endsOf(trace)).size > 1);
  const upholes = upholeTimes(opened, times, picked);
  const isBuried = upholes.some(Boolean);
  yield* [`${points.length} # shot/geophone points, in ${unit}`, is3d(survey) ? '#x y z' : '#x y', ...points];
  yield `${written.length} # measurements${isBuried ? `, with the time "${ADDED_TIME}" to bring each shot to the surface` : ''}`;
  yield isBuried ? `#s g t ${ADDED_TIME}` : '#s g t';
  for (const trace of written) {
    const shot = stations.source.ofTrace[trace];
    // From the surface, a head wave takes the uphole time longer. Nothing takes longer than the direct wave.
    const direct = (offset[trace] * upholes[shot]) / details.source.depth[shot];
    const time = upholes[shot] ? Math.min(times[trace] + upholes[shot], direct) : times[trace];
    yield [...endsOf(trace), time.toFixed(6), ...(isBuried ? [(time - times[trace]).toFixed(6)] : [])].join(' ');
  }
}

export function sgtRows(sgt: Sgt, opened: OpenedSurvey): PickRow[] {
  const stationOf = stationsOfPoints(opened, sgt);
  const { source, receiver } = opened.survey.stations;
  const key = (from: number, to: number): number => (Math.min(from, to) < 0 ? -1 : from * receiver.count + to);
  const tracesOf = Map.groupBy(opened.survey.live, (trace) => key(source.ofTrace[trace], receiver.ofTrace[trace]));
  return sgt.picks.flatMap(({ line, time, ...points }) => {
    const traces = tracesOf.get(key(stationOf.source[points.source], stationOf.receiver[points.receiver])) ?? [-1];
    return traces.map((trace) => ({ line, trace, time, quality: 1, edited: true }));
  });
}

/**
 * Whether the survey is all at one height, and the file has a ground that is not. Its second column may be a mere y.
 */
export function hasOnlyElevations(sgt: Sgt, { survey: { stations } }: OpenedSurvey): boolean {
  const [low, high] = extent(stations.receiver.z);
  const axis = elevationAxis(sgt);
  const heights = sgt.picks.map(({ receiver }) => sgt.points[receiver][axis]);
  const [south, north] = extent(stations.receiver.y);
  const isY = axis === 1 && north > south && median(heights) >= south && median(heights) <= north;
  return low === high && !isY && heights.some((height) => height !== heights[0]);
}
