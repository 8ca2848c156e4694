import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { binFold } from '../../survey/summary.ts';
import { bySide, type BySide, type Geometry, type Stations } from '../../survey/survey.ts';

/** The stations of one side, in metres, without anything that has an entry per trace. */
export interface StationTable extends Omit<Stations, 'ofTrace'> {
  readonly ids: readonly string[];
  /** Below the surface, whose elevation is thus `z + depth`. */
  readonly depth: Float64Array;
  /** Live traces. */
  readonly fold: Int32Array;
}

export interface BinTable extends Omit<Geometry['bins'], 'ofTrace'> {
  readonly fold: Int32Array;
}

export function stationTables({ survey, details }: OpenedSurvey): BySide<StationTable> {
  return bySide((side) => {
    const { ofTrace, ...places } = survey.stations[side];
    const fold = new Int32Array(places.count);
    for (let k = 0; k < survey.live.length; k++) fold[ofTrace[survey.live[k]]]++;
    return { ...places, ids: details[side].ids, depth: details[side].depth, fold };
  });
}

export function binTable(geometry: Geometry): BinTable {
  const { ofTrace: _ofTrace, ...bins } = geometry.bins;
  return { ...bins, fold: binFold(geometry) };
}
