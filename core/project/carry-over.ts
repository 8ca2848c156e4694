// A project's work, moved to the same traces under another geometry.
import { sharedCopy } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { clamp } from '../base/numbers.ts';
import { counted } from '../base/wording.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import type { Flow, StepValue } from '../processing/flow.ts';
import { stepNamed } from '../processing/steps/index.ts';
import type { Corrections } from '../survey/corrections.ts';
import { bySide, SIDES, type BySide, type Survey } from '../survey/survey.ts';
import { PlaceFinder } from '../survey/tables/station-finder.ts';
import { isFit } from './ancestry.ts';
import type { Iteration, NewIteration } from './iterations.ts';
import type { Project } from './project.ts';
import { carriedPicks, hasMoved, matchSurveys, type Match } from './survey-match.ts';

/** Each function goes where its nearest receiver went, and keeps its moveout. */
function carriedVelocity({ from, to, stations, scale }: Match, field: VelocityField): VelocityField | undefined {
  const matched = [...stations.receiver.keys()].filter((k) => stations.receiver[k] >= 0);
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) =>
    Float64Array.from(matched, (k) => from.stations.receiver[axis][stations.receiver[k]]),
  );
  const finder = new PlaceFinder({ count: matched.length, x, y, z }, true);
  if (matched.length === 0) return undefined;
  return field.map((picked) => {
    const near = finder.nearest({ ...picked, z: NaN })!.station;
    return {
      ...picked,
      x: to.stations.receiver.x[matched[near]] + scale * (picked.x - x[near]),
      y: to.stations.receiver.y[matched[near]] + scale * (picked.y - y[near]),

      velocities: picked.velocities.map((velocity) => scale * velocity),
    };
  });
}

/** The flow for the same traces, once all their lengths have been multiplied by `scale`. */
function scaledFlow(flow: Flow, scale: number): Flow {
  if (scale === 1) return flow;
  const scaled = (step: string, key: string, value: StepValue): StepValue => {
    const field = stepNamed(step).fields[key];
    if (typeof value === 'object') return value.map(([offset, ms]) => [scale * offset, ms] as const);
    const isLength = field.type === 'number' && (field.unit === 'm' || field.unit === 'm/s');
    return isLength ? clamp(scale * Number(value), field.minimum, field.maximum) : value;
  };
  const steps = flow.steps.map((each) => ({
    ...each,
    values: Object.fromEntries(Object.entries(each.values).map(([key, value]) => [key, scaled(each.step, key, value)])),
  }));
  return { ...flow, steps };
}

/** The datum in the new unit. It means nothing beside other elevations, and is then dropped. */
function carriedDatum(
  { scale, heightScale }: Match,
  { datum, level }: Corrections,
): Pick<Corrections, 'datum' | 'level'> {
  if (heightScale === undefined) return { datum: undefined, level: undefined };
  return {
    datum: datum && bySide((side) => datum[side].map((elevation) => heightScale * elevation)),
    level: level && {
      elevation: level.elevation && heightScale * level.elevation,
      smoothing: level.smoothing && scale * level.smoothing,
      replacementVelocity: heightScale * level.replacementVelocity,
    },
  };
}

function carriedIteration(match: Match, iteration: Iteration): NewIteration {
  const { stations, changes, heightScale = 1 } = match;
  const { datum, level } = carriedDatum(match, iteration.corrections);
  const { corrections: old, trust, panel, velocity } = iteration;
  const taken = (side: keyof typeof stations, values: ArrayLike<number>, unmatched: number): number[] =>
    Array.from(stations[side], (station) => values[station] ?? unmatched);
  const seconds = (values: BySide<Float64Array>, unmatched = 0): BySide<Float64Array> =>
    bySide((side) => sharedCopy(Float64Array, taken(side, values[side], unmatched)));
  const corrections: Corrections = {
    ...old,
    statics: seconds(old.statics),
    polarity: bySide((side) => sharedCopy(Int8Array, taken(side, old.polarity[side], 1))),
    excludedFlips: old.excludedFlips && {
      ...old.excludedFlips,
      ...bySide((side) =>
        [...stations[side].keys()].filter((k) => old.excludedFlips![side]?.includes(stations[side][k])),
      ),
    },
    datum: datum && seconds(datum, NaN),
    level,
    parts: old.parts && Object.fromEntries(Object.entries(old.parts).map(([part, values]) => [part, seconds(values)])),
  };
  const rowsOf = (side: keyof typeof stations, values: Float32Array, lags: number): Float32Array =>
    new Float32Array(stations[side].length * lags).map(
      (_, at) => values[stations[side][Math.floor(at / lags)] * lags + (at % lags)] ?? 0,
    );
  const { parent, kind, name, note, parameters, given, stages, steps, verdict } = iteration;
  const isDerived = kind === 'solve' || isFit(iteration) || parameters.method === 'elevation';
  const isSame =
    !changes.time &&
    !hasMoved(match) &&
    SIDES.every(
      (side) =>
        stations[side].length === old.statics[side].length && stations[side].every((station, k) => station === k),
    );
  return {
    parent,
    kind,
    name,
    note,
    parameters:
      typeof parameters.datum === 'number' ? { ...parameters, datum: heightScale * parameters.datum } : parameters,
    given,
    inputs: isDerived ? { ...iteration.inputs, ...changes } : undefined,
    stages,
    steps,
    verdict,
    flow: iteration.flow && scaledFlow(iteration.flow, match.scale),
    corrections,
    nearSurface: isSame ? iteration.nearSurface : undefined,
    seconds: iteration.seconds,
    trust:
      trust &&
      bySide((side) => ({
        fold: Int32Array.from(taken(side, trust[side].fold, 0)),
        quality: Float32Array.from(taken(side, trust[side].quality, NaN)),
        uncertainty: Float32Array.from(taken(side, trust[side].uncertainty, NaN)),
        flags: Uint8Array.from(taken(side, trust[side].flags, 0)),
      })),
    panel: panel && { ...panel, values: bySide((side) => rowsOf(side, panel.values[side], panel.lags)) },
    velocity: velocity && carriedVelocity(match, velocity),
  };
}

export function requireSameTraces(from: Survey, to: Survey): void {
  if (from.traceCount === to.traceCount) return;
  throw new InputError(
    `Read that way, the files hold ${to.traceCount} traces and not ${from.traceCount}. Import them as a new survey.`,
  );
}

/** Copies the iterations, picks and mute into a new project of the same traces. Returns what the user should know. */
export function carryOver(from: Project, to: Project): { matched: BySide<number>; warnings: string[] } {
  const match = matchSurveys(from.opened, to.opened);
  const iterations = from.iterations.list();
  const [picks, mute, firstBreaks] = [from.velocityPicks(), from.stackMute(), from.firstBreaks()];
  to.write(() => {
    for (const { id, parent, name, note, final } of iterations) {
      if (parent !== null) to.iterations.add(carriedIteration(match, from.iterations.get(id)));
      to.iterations.label(id, { name, note, final });
    }
    if (picks) to.saveVelocityPicks(carriedVelocity(match, picks) ?? [], from.staticsOfPicks());
    if (firstBreaks) {
      const origin = from.originOfPicks();
      const inputs = origin.inputs && { ...origin.inputs, ...match.changes };
      to.saveFirstBreaks(carriedPicks(match, firstBreaks), { ...origin, inputs });
    }
    if (mute) to.saveStackMute({ ...mute, offsets: mute.offsets.map((offset) => match.scale * offset) });
  });
  const matched = bySide((side) => match.stations[side].filter((station) => station >= 0).length);
  const lost = SIDES.filter((side) => matched[side] < match.stations[side].length).map((side) =>
    counted(match.stations[side].length - matched[side], side),
  );
  const warnings = [
    lost.length > 0 && `No single old station matches ${lost.join(' and ')}, so their statics are 0.`,
    hasMoved(match) && 'Stations have moved, and the statics were found with the old positions. Solve again.',
  ].filter((warning) => warning !== false);
  const retimed = [
    firstBreaks && 'first breaks have moved with their samples',
    (picks ?? mute) && 'velocities and the mute keep their old times, so check them',
    iterations.length > 1 && 'the statics are out of date, so solve again',
  ].filter((words) => typeof words === 'string');
  const ofTime = match.changes.time && retimed.length > 0 ? [`The time axis has changed: ${retimed.join('; ')}.`] : [];
  return { matched, warnings: [...(iterations.length > 1 ? warnings : []), ...ofTime] };
}
