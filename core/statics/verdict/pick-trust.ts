// How far first breaks let each station's static be trusted.
import type { FirstBreaks } from '../../near-surface/first-breaks/first-breaks.ts';
import type { NearSurface } from '../../near-surface/model.ts';
import { bySide, type BySide, type Geometry } from '../../survey/survey.ts';
import { STATION_FLAGS, type StationTrust } from '../solution.ts';

/** Flags for the stations whose timing or place the first breaks doubt. */
export function faultFlags({ mistimed, misplaced, statics }: NearSurface): BySide<Uint8Array> {
  const flags = bySide((side) => new Uint8Array(statics[side].length));
  for (const { station } of mistimed) flags.source[station] |= STATION_FLAGS.mistimed;
  for (const { side, station } of misplaced) flags[side][station] |= STATION_FLAGS.misplaced;
  return flags;
}

/** The fold and quality are those of each station's picks. */
export function trustFromPicks(survey: Geometry, picks: FirstBreaks, model: NearSurface): BySide<StationTrust> {
  const faults = faultFlags(model);
  return bySide((side) => {
    const { ofTrace, count } = survey.stations[side];
    const [fold, qualities] = [new Int32Array(count), new Float64Array(count)];
    survey.live.forEach((trace) => {
      if (!(picks.quality[trace] > 0)) return;
      fold[ofTrace[trace]]++;
      qualities[ofTrace[trace]] += picks.quality[trace];
    });
    return {
      fold,
      quality: Float32Array.from(qualities, (total, station) => total / (fold[station] || 1)),
      uncertainty: Float32Array.from(model.uncertainty[side]),
      flags: Uint8Array.from(fold, (size, k) => faults[side][k] | (size === 0 ? STATION_FLAGS['low-fold'] : 0)),
    };
  });
}
