import { sharedArray } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { rms } from '../base/numbers.ts';
import { chooseDistinct, createRandom } from '../base/random.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import type { Corrections } from '../survey/corrections.ts';
import { bySide, SIDES, type BySide, type Geometry, type Side } from '../survey/survey.ts';
import { rmsVelocities, type Earth } from './earth.ts';
import { MAX_LAYERS } from './layered-rays.ts';
import type { Layout } from './layout.ts';
import { placeOnMap, type Placement } from './layouts.ts';
import { addSignal } from './traces.ts';

/** Everything that decides a synthetic survey. Metres and seconds. */
export interface SurveyDesign {
  readonly layout: Layout;
  readonly earth: Earth;
  readonly time: TimeAxis;
  /** Peak frequency of the Ricker wavelet, in Hz. */
  readonly frequency: number;
  /** Each station's static is drawn evenly from within this of zero; an array gives them outright. None by default. */
  readonly statics?: number | BySide<number | ArrayLike<number>>;
  /** Rms of the signal over rms of the noise, which has the wavelet's spectrum. No noise by default. */
  readonly signalToNoise?: number;
  /** Rms of the signal over rms of noise that is white up to the Nyquist frequency. None by default. */
  readonly signalToHiss?: number;
  /** Peak of the ground roll beside the source, where those of reflections are about 1. None by default. */
  readonly groundRoll?: number;
  /** Share of the traces that hold only zeros. */
  readonly deadShare?: number;
  /** Share of the traces that hold only loud noise. */
  readonly burstShare?: number;
  readonly reversedSources?: number;
  readonly reversedReceivers?: number;
  readonly placement?: Placement;
  /** Of the statics, the noise and the faults. */
  readonly seed?: number;
}

/** A design with its random choices made. Plain data, fit for tasks. */
export interface SurveyModel extends SurveyDesign {
  readonly seed: number;
  /** The layout as the trace headers give it. */
  readonly onMap: Layout;
  /** The corrections that undo what was put in, for the layout's stations. */
  readonly truth: Corrections;
  readonly noiseRms: number;
  readonly hissRms: number;
  /** Of the shallowest rock, in m/s. */
  readonly topVelocity: number;
}

const LEVEL_TRACES = 64;
/** For an earth with nothing in it, in m/s. */
const USUAL_TOP_VELOCITY = 2000;

/** A design's statics for one side: their bound, or the statics themselves. */
export function staticsOf({ statics = 0 }: SurveyDesign, side: Side): number | ArrayLike<number> {
  return typeof statics === 'number' ? statics : statics[side];
}

function drawStatics(design: SurveyDesign, side: Side, seed: number): Float64Array {
  const wanted = staticsOf(design, side);
  const random = createRandom(seed, -1 - SIDES.indexOf(side));
  const drawn = sharedArray(Float64Array, design.layout.stations[side].count);
  for (const station of drawn.keys()) {
    drawn[station] = typeof wanted === 'number' ? random.uniform(-wanted, wanted) : wanted[station];
  }
  return drawn;
}

function drawPolarity(design: SurveyDesign, side: Side, seed: number): Int8Array {
  const { count } = design.layout.stations[side];
  const reversed = (side === 'source' ? design.reversedSources : design.reversedReceivers) ?? 0;
  const polarity = sharedArray(Int8Array, count).fill(1);
  // Away from the ends, where a station has too few traces to show it.
  const margin = Math.floor(count / 5);
  const random = createRandom(seed, -3 - SIDES.indexOf(side));
  for (const station of chooseDistinct(random, count - 2 * margin, reversed)) polarity[margin + station] = -1;
  return polarity;
}

function signalRms(model: SurveyModel): number {
  const { samples } = model.time;
  const random = createRandom(0);
  const traces = new Float32Array(LEVEL_TRACES * samples);
  for (let row = 0; row < LEVEL_TRACES; row++) {
    addSignal(traces.subarray(row * samples, (row + 1) * samples), model, random.integer(model.layout.traceCount));
  }
  return rms(traces);
}

function checkLayers({ earth: { layers = [], gamma = 1 }, layout }: SurveyDesign): void {
  if (layers.length > MAX_LAYERS) throw new InputError(`An earth may have at most ${MAX_LAYERS} layers.`);
  if (layers.length && (gamma !== 1 || SIDES.some((side) => layout.stations[side].y.some((y) => y !== 0)))) {
    throw new InputError('A layered earth takes P waves on a straight line only. Use planes and scatterers instead.');
  }
}

export function buildModel(design: SurveyDesign): SurveyModel {
  checkLayers(design);
  const { layout, placement, signalToNoise, signalToHiss, seed = 1 } = design;
  const truth = {
    statics: bySide((side) => drawStatics(design, side, seed)),
    polarity: bySide((side) => drawPolarity(design, side, seed)),
  };
  const onMap = placement ? placeOnMap(layout, placement) : layout;
  const [topVelocity = USUAL_TOP_VELOCITY] = rmsVelocities(design.earth, layout.stations.source.x[0]).velocities;
  const model = { ...design, seed, truth, noiseRms: 0, hissRms: 0, topVelocity, onMap };
  // A silent earth has no level for the noise to follow.
  const levelAt = (ratio?: number): number => (ratio ? (signalRms(model) || 1) / ratio : 0);
  return { ...model, noiseRms: levelAt(signalToNoise), hissRms: levelAt(signalToHiss) };
}

/** The model's true corrections, for the stations as they are numbered once its file has been opened. */
export function truthFor({ stations }: Geometry, { layout, truth }: SurveyModel): Corrections {
  const statics = bySide((side) => sharedArray(Float64Array, stations[side].count));
  const polarity = bySide((side) => sharedArray(Int8Array, stations[side].count).fill(1));
  for (const side of SIDES) {
    for (const [trace, station] of stations[side].ofTrace.entries()) {
      if (station < 0) continue;
      statics[side][station] = truth.statics[side][layout.stations[side].ofTrace[trace]];
      polarity[side][station] = truth.polarity[side][layout.stations[side].ofTrace[trace]];
    }
  }
  return { statics, polarity };
}
