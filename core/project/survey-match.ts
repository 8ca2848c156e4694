// How the same traces differ between two readings of a survey.
import { sharedCopy } from '../base/arrays.ts';
import { dot } from '../base/numbers.ts';
import type { FirstBreaks } from '../near-surface/first-breaks/first-breaks.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { bySide, SIDES, type BySide, type Stations, type Survey } from '../survey/survey.ts';
import { CHANGED, changedInputs, surveyInputs, type Inputs } from './inputs.ts';

/** Metres by which a station may differ and still be where it was. */
const UNMOVED = 0.01;

export interface Match {
  readonly from: Survey;
  readonly to: Survey;
  /** For each new station, the old one that recorded all its traces; -1 where none or several did. */
  readonly stations: BySide<Int32Array>;
  /** New offsets over old ones: what a change of scalar or unit does to lengths and velocities. */
  readonly scale: number;
  /** New elevations over old ones. Undefined where they are not in proportion, as when some have been added. */
  readonly heightScale?: number;
  /** The `surveyInputs` that differ, each as `CHANGED`. */
  readonly changes: Inputs;
}

function matchStations(from: Stations, to: Stations): Int32Array {
  const [UNSEEN, SEVERAL] = [-1, -2];
  const old = new Int32Array(to.count).fill(UNSEEN);
  to.ofTrace.forEach((station, trace) => {
    if (station < 0 || from.ofTrace[trace] < 0 || old[station] === from.ofTrace[trace]) return;
    old[station] = old[station] === UNSEEN ? from.ofTrace[trace] : SEVERAL;
  });
  return old.map((station) => Math.max(-1, station));
}

function heightScaleOf(from: Survey, to: Survey, stations: BySide<Int32Array>): number | undefined {
  const matched = SIDES.flatMap((side) =>
    Array.from(stations[side]).flatMap((old, k) =>
      old < 0 ? [] : [[from.stations[side].z[old], to.stations[side].z[k]]],
    ),
  );
  const [before, after] = [0, 1].map((k) => matched.map((pair) => pair[k]));
  const scale = dot(before, after) / dot(before, before) || 1;
  return matched.every(([old, z]) => Math.abs(z - scale * old) <= UNMOVED) ? scale : undefined;
}

export function matchSurveys(old: OpenedSurvey, opened: OpenedSurvey): Match {
  const [from, to] = [old.survey, opened.survey];
  const shared = to.live.filter((trace) => from.bins.ofTrace[trace] >= 0);
  const [before, after] = [from, to].map(({ offset }) => shared.reduce((total, trace) => total + offset[trace], 0));
  const stations = bySide((side) => matchStations(from.stations[side], to.stations[side]));
  const changed = changedInputs(surveyInputs(old), surveyInputs(opened));
  return {
    from,
    to,
    stations,
    scale: before > 0 && after > 0 ? after / before : 1,
    heightScale: heightScaleOf(from, to, stations),
    changes: Object.fromEntries(changed.map((name) => [name, CHANGED])),
  };
}

export function hasMoved({ from, to, stations }: Match): boolean {
  return SIDES.some((side) =>
    stations[side].some(
      (old, k) =>
        old >= 0 &&
        (['x', 'y', 'z'] as const).some(
          (axis) => Math.abs(from.stations[side][axis][old] - to.stations[side][axis][k]) > UNMOVED,
        ),
    ),
  );
}

/** Each pick stays on its sample, whatever time that now has. */
export function carriedPicks({ from, to, changes }: Match, picks: FirstBreaks): FirstBreaks {
  if (!changes.time) return picks;
  const stretch = to.time.interval / from.time.interval;
  const startOf = ({ delays, time }: Survey, trace: number): number => delays?.[trace] ?? time.start;
  const times = picks.times.map((time, trace) => startOf(to, trace) + stretch * (time - startOf(from, trace)));
  return { ...picks, times: sharedCopy(Float32Array, times), period: stretch * picks.period };
}
