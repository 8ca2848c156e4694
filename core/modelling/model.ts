import { sharedArray, sharedCopy } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { rms } from '../base/numbers.ts';
import { createRandom } from '../base/random.ts';
import { withPart, type Corrections } from '../survey/corrections.ts';
import { bySide, SIDES, type BySide, type Side } from '../survey/survey.ts';
import { staticsOf, type SurveyDesign, type SurveyModel } from './design.ts';
import { rmsVelocities } from './earth.ts';
import { drawPlaces, drawPolarity, drawTiming } from './faults.ts';
import { MAX_LAYERS } from './layered-rays.ts';
import { stationPoint, type Layout } from './layout.ts';
import { placeOnMap } from './layouts.ts';
import {
  columnsUnder,
  elevationAt,
  staticToDatum,
  verticalTime,
  type Columns,
  type SyntheticNearSurface,
} from './near-surface.ts';
import { addSignal } from './traces.ts';

export { staticsOf, type SurveyDesign, type SurveyModel };
export { truthFor } from './truth.ts';

const LEVEL_TRACES = 64;
/** For an earth with nothing in it, in m/s. */
const USUAL_TOP_VELOCITY = 2000;
/** In samples. Longer uphole times might not fit their header word. */
const LONGEST_UPHOLE = 100;

function drawStatics(design: SurveyDesign, side: Side, seed: number): Float64Array {
  const wanted = staticsOf(design, side);
  const random = createRandom(seed, -1 - SIDES.indexOf(side));
  const drawn = sharedArray(Float64Array, design.layout.stations[side].count);
  for (const station of drawn.keys()) {
    drawn[station] = typeof wanted === 'number' ? random.uniform(-wanted, wanted) : wanted[station];
  }
  return drawn;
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

function checkNearSurface(design: SurveyDesign, ground?: BySide<Columns>): void {
  const { layout, time, sourceKind, chargeDepth = 0 } = design;
  if (!ground) {
    if (!sourceKind && !chargeDepth) return;
    throw new InputError('Only a raw survey has a kind of source or a charge depth. Use the preset raw or raw-3d.');
  }
  if (chargeDepth && sourceKind === 'vibroseis') {
    throw new InputError('A vibrator cannot be buried. Leave out the charge depth, or use an impulsive source.');
  }
  if (
    ground.source.elevation.some(
      (_, shot) => verticalTime(ground.source, shot, chargeDepth) > LONGEST_UPHOLE * time.interval,
    )
  ) {
    throw new InputError(
      `A charge at ${chargeDepth} m lies among the reflectors of this survey. Give a smaller depth.`,
    );
  }
  if (SIDES.some((side) => layout.stations[side].z.some(Boolean))) {
    throw new InputError('The near surface gives the elevations of a raw survey. Lay its stations out at z = 0.');
  }
}

const depthOf = ({ chargeDepth = 0 }: SurveyDesign, side: Side): number => (side === 'source' ? chargeDepth : 0);

/** The layout with its receivers on the ground, and its sources on or under it. */
function onGround(design: SurveyDesign, nearSurface: SyntheticNearSurface): Layout {
  const stations = bySide((side) => {
    const pegs = design.layout.stations[side];
    const z = pegs.z.map((_, k) => elevationAt(nearSurface, stationPoint(pegs, k)) - depthOf(design, side));
    return { ...pegs, z: sharedCopy(Float64Array, z) };
  });
  return { ...design.layout, stations };
}

/** Adds the statics to the flat datum. Those that the elevations in the headers explain are the datum part. */
function withNearSurface(
  own: Corrections,
  design: SurveyDesign,
  { stations }: Layout,
  ground?: BySide<Columns>,
): Corrections {
  const { nearSurface } = design;
  if (!nearSurface || !ground) return own;
  const { datum, replacementVelocity } = nearSurface;
  const forElevation = bySide((side) => stations[side].z.map((z) => (datum - z) / replacementVelocity));
  const forWeathering = bySide((side) =>
    forElevation[side].map((part, k) => staticToDatum(nearSurface, ground[side], k, depthOf(design, side)) - part),
  );
  const moved = {
    ...own,
    datum: bySide((side) => stations[side].z.map(() => datum)),
    level: { elevation: datum, replacementVelocity },
  };
  return withPart(withPart(moved, 'datum', forElevation), 'refraction', forWeathering);
}

export function buildModel(design: SurveyDesign): SurveyModel {
  const { layout, nearSurface, placement, signalToNoise, signalToHiss, seed = 1 } = design;
  const actual = drawPlaces(design, seed);
  const ground = nearSurface && bySide((side) => columnsUnder(nearSurface, actual.stations[side]));
  checkLayers({ ...design, layout: actual });
  checkNearSurface(design, ground);
  const drawn: Corrections = {
    statics: bySide((side) => drawStatics(design, side, seed)),
    polarity: bySide((side) => drawPolarity(design, side, seed)),
  };
  const timing = { source: drawTiming(design, seed), receiver: new Float64Array(layout.stations.receiver.count) };
  const own = timing.source.some(Boolean) ? withPart(drawn, 'timing', timing) : drawn;
  const surveyed = nearSurface ? onGround(design, nearSurface) : layout;
  const truth = withNearSurface(own, design, surveyed, ground);
  const onMap = placement ? placeOnMap(surveyed, placement) : surveyed;
  const [topVelocity = USUAL_TOP_VELOCITY] = rmsVelocities(design.earth, layout.stations.source.x[0]).velocities;
  const model = {
    ...design,
    seed,
    truth,
    ownStatics: own.statics,
    noiseRms: 0,
    hissRms: 0,
    topVelocity,
    onMap,
    actual,
    ground,
  };
  // A silent earth has no level for the noise to follow.
  const levelAt = (ratio?: number): number => (ratio ? (signalRms(model) || 1) / ratio : 0);
  return { ...model, noiseRms: levelAt(signalToNoise), hissRms: levelAt(signalToHiss) };
}
