// What goes wrong at single stations in the field: wiring, triggers and positions.
import { sharedArray, sharedCopy } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { chooseDistinct, createRandom, type Random } from '../base/random.ts';
import { bySide, SIDES, type Side } from '../survey/survey.ts';
import type { SurveyDesign } from './design.ts';
import type { Layout } from './layout.ts';

/** Far from the random streams of the traces, which count up from 0, and of the stations, which count down. */
const FIRST_STREAM = -(2 ** 30);

/** Away from the ends, where a station has too few traces to show a fault. */
function chooseStations(random: Random, count: number, wanted: number): number[] {
  const margin = Math.floor(count / 5);
  return chooseDistinct(random, count - 2 * margin, wanted).map((station) => margin + station);
}

/** The faults as they were listed, or as many as were asked for. */
function faultsOf<Fault extends { readonly station: number }>(
  wanted: number | readonly Fault[],
  count: number,
  random: Random,
  draw: (station: number) => Fault,
): readonly Fault[] {
  if (typeof wanted === 'number') return chooseStations(random, count, wanted).map(draw);
  const stray = wanted.find(({ station }) => !Number.isInteger(station) || station < 0 || station >= count);
  if (stray) throw new InputError(`There is no station ${stray.station} for a fault. Give 0 to ${count - 1}.`);
  return wanted;
}

export function drawPolarity(design: SurveyDesign, side: Side, seed: number): Int8Array {
  const { count } = design.layout.stations[side];
  const reversed = (side === 'source' ? design.reversedSources : design.reversedReceivers) ?? 0;
  const polarity = sharedArray(Int8Array, count).fill(1);
  for (const station of chooseStations(createRandom(seed, -3 - SIDES.indexOf(side)), count, reversed)) {
    polarity[station] = -1;
  }
  return polarity;
}

/** The static that undoes each shot's timing error, in seconds. */
export function drawTiming({ layout, frequency, mistimedShots = 0 }: SurveyDesign, seed: number): Float64Array {
  const { count } = layout.stations.source;
  const random = createRandom(seed, FIRST_STREAM);
  const faults = faultsOf(mistimedShots, count, random, (station) => ({
    station,
    late: ((random.integer(2) ? 1 : -1) * random.uniform(0.3, 0.9)) / frequency,
  }));
  const timing = sharedArray(Float64Array, count);
  for (const { station, late } of faults) timing[station] = -late;
  return timing;
}

/** The layout with its misplaced stations where they really stand. */
export function drawPlaces(design: SurveyDesign, seed: number): Layout {
  const { layout } = design;
  const pegs = layout.stations.receiver;
  const spacing = Math.hypot(pegs.x[1] - pegs.x[0], pegs.y[1] - pegs.y[0]) || 0;
  const isLine = pegs.y.every((y) => y === 0);
  const stations = bySide((side) => {
    const planned = layout.stations[side];
    const wanted = side === 'source' ? design.misplacedSources : design.misplacedReceivers;
    if (!wanted) return planned;
    const random = createRandom(seed, FIRST_STREAM - 1 - SIDES.indexOf(side));
    const faults = faultsOf(wanted, planned.count, random, (station) => {
      const distance = spacing * random.uniform(1.5, 3);
      const azimuth = isLine ? Math.PI * random.integer(2) : random.uniform(0, 2 * Math.PI);
      return { station, x: distance * Math.cos(azimuth), y: isLine ? 0 : distance * Math.sin(azimuth) };
    });
    const [x, y] = [sharedCopy(Float64Array, planned.x), sharedCopy(Float64Array, planned.y)];
    for (const fault of faults) {
      x[fault.station] += fault.x;
      y[fault.station] += fault.y ?? 0;
    }
    return { ...planned, x, y };
  });
  return { ...layout, stations };
}
