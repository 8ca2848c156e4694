// What a model knows, for the stations as they are numbered once its file has been opened.
import { sharedArray, sharedCopy } from '../base/arrays.ts';
import type { Corrections } from '../survey/corrections.ts';
import { bySide, type BySide, type Geometry, type Side } from '../survey/survey.ts';
import type { SurveyModel } from './design.ts';
import { placeOnMap } from './layouts.ts';
import type { Columns } from './near-surface.ts';

type Renumber = (side: Side, values: ArrayLike<number>) => Float64Array;

function renumbering({ stations }: Geometry, { layout }: SurveyModel): Renumber {
  const inLayout = bySide((side) => {
    const numbers = new Int32Array(stations[side].count);
    for (const [trace, station] of stations[side].ofTrace.entries()) {
      if (station >= 0) numbers[station] = layout.stations[side].ofTrace[trace];
    }
    return numbers;
  });
  return (side, values) => {
    const renumbered = sharedArray(Float64Array, stations[side].count);
    for (const [station, number] of inLayout[side].entries()) renumbered[station] = values[number];
    return renumbered;
  };
}

/** The model's true corrections. */
export function truthFor(geometry: Geometry, model: SurveyModel): Corrections {
  const { statics, polarity, datum, level, parts } = model.truth;
  const renumber = renumbering(geometry, model);
  const both = (values: BySide<ArrayLike<number>>): BySide<Float64Array> =>
    bySide((side) => renumber(side, values[side]));
  return {
    statics: both(statics),
    polarity: bySide((side) => sharedCopy(Int8Array, renumber(side, polarity[side]))),
    ...(datum && { datum: both(datum), level }),
    ...(parts && { parts: Object.fromEntries(Object.entries(parts).map(([part, values]) => [part, both(values)])) }),
  };
}

export interface TrueStations extends Omit<Columns, 'elevation'> {
  /** On the map, whatever the headers say. */
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Where each station really stands, and the layers under it, if the survey has a near surface. */
export function trueStations(geometry: Geometry, model: SurveyModel): BySide<TrueStations> {
  const { actual, placement, ground } = model;
  const { stations } = placement ? placeOnMap(actual, placement) : actual;
  const renumber = renumbering(geometry, model);
  return bySide((side) => ({
    x: renumber(side, stations[side].x),
    y: renumber(side, stations[side].y),
    thickness: ground?.[side].thickness.map((layer) => renumber(side, layer)) ?? [],
    velocity: ground?.[side].velocity.map((layer) => renumber(side, layer)) ?? [],
  }));
}
