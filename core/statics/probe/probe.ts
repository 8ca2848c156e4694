import { defineTask } from '../../base/job.ts';
import { extent, sum } from '../../base/numbers.ts';
import type { TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { measureRoll, rollFilter, type RollModel } from '../../processing/roll-filter.ts';
import { balanceRoughly } from '../../signal/gain.ts';
import { keepBetween } from '../../signal/mute.ts';
import { endTime } from '../../signal/time-axis.ts';
import { chooseTraces } from '../../survey/traces/sample.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import { muteEdge, windowAxis, withinOffsets, ZONE_KEYS, type Zone } from '../settings/zone.ts';
import { coherentBands, type CoherentBands } from './coherent-band.ts';
import { voteOnMoveout, VOTING_BAND } from './moveout-votes.ts';
import { reflectionZone, type FoundZone } from './reflection-zone.ts';
import { readBatches, type Reader } from './sample.ts';
import {
  frequencyBelowWhich,
  meanPower,
  signalSpectrum,
  type PowerSpectrum,
  type SignalBand,
  type Spectrum,
} from './spectrum.ts';

/** What a few hundred traces say of a survey. Defaults and conditioning follow from it. */
export interface Probe {
  /** Where the reflections are. */
  readonly zone: Zone;
  /** That of the traces there, once any ground roll has been turned down. */
  readonly spectrum: Spectrum;
  /** Present when ground roll is to be turned down. */
  readonly roll?: RollModel;
}

interface ProbeOrder {
  readonly source: TraceSource;
  /** The user's choices, with cuts in Hz. The data decide those that are left out. */
  readonly given: Zone & {
    readonly suppressGroundRoll?: boolean;
    readonly lowCut?: number;
    readonly highCut?: number;
  };
}

const LEAST_SAMPLES = 16;

/** The frequencies that hold signal. A cut that the user gave is taken at their word. */
function signalBands(
  { source, given }: ProbeOrder,
  chosen: Int32Array,
  read: Reader,
  { frequencies, power }: PowerSpectrum,
): CoherentBands {
  const indexOf = (hertz: number): number => Math.min(power.length - 1, Math.round(hertz / frequencies[1]));
  const [low, high] = [indexOf(given.lowCut ?? 0), indexOf(given.highCut ?? Infinity)];
  const inside = power.map((value, k) => (k >= low && k <= high ? value : 0));
  const only = (band: SignalBand): CoherentBands => ({ broad: band, best: band });
  // A band that is crossed or empty is refused later, for what it is.
  if (low >= high || !inside.some(Boolean)) return only({ first: 0, last: power.length - 1 });
  if (given.lowCut !== undefined && given.highCut !== undefined) return only({ first: low, last: high });
  const { broad, best } = coherentBands(source, chosen, read, { frequencies, power: inside });
  const cuts = {
    ...(given.lowCut !== undefined && { first: low }),
    ...(given.highCut !== undefined && { last: high }),
  };
  return { broad: { ...broad, ...cuts }, best: { ...best, ...cuts } };
}

function findZone({ source, given }: ProbeOrder): { zone: Zone; period: number } {
  const own: Zone = Object.fromEntries(
    ZONE_KEYS.filter((key) => given[key] !== undefined).map((key) => [key, given[key]]),
  );
  return withHeap(() => {
    const chosen = chooseTraces(source);
    const batches = readBatches(source, chosen);
    batches.forEach(balanceRoughly);
    const power = meanPower(batches, source.time);
    const period = 1 / frequencyBelowWhich(0.5, power.frequencies, power.power);
    if (!(sum(power.power) > 0)) return { zone: own, period };
    const zoneWith = (roll?: RollModel): FoundZone =>
      withHeap(() => reflectionZone(voteOnMoveout(source, power, roll), own));
    const plain = zoneWith();
    const offsets = Float64Array.from(chosen, (trace) => source.survey.offset[trace]);
    if (muteEdge(plain.zone, extent(offsets)[1]) < (source.time.start + endTime(source.time)) / 2)
      return { zone: plain.zone, period };
    // A mute under the ground roll gives up all that lies above it. It is better to turn the ground roll down, if that
    // works.
    const high = Math.min(
      VOTING_BAND.high / period,
      signalSpectrum(power, { first: 0, last: power.power.length - 1 }).high,
    );
    const { model, found } = measureRoll(batches, offsets, source.time, high);
    const quietened = (given.suppressGroundRoll ?? found) ? zoneWith(model) : plain;
    return { zone: (2 * quietened.significance > plain.significance ? quietened : plain).zone, period };
  });
}

export const probeTask = defineTask('statics/probe', (order: ProbeOrder): Probe => {
  const { suppressGroundRoll } = order.given;
  // A flow hides the slow waves that mark where reflections end, and raises the noise there.
  const { zone, period } = findZone({ ...order, source: { ...order.source, processing: undefined } });
  const inZone = { ...withinOffsets(order.source, zone), time: windowAxis(order.source.time, zone) };
  // A zone that holds next to nothing is refused later, for what it is.
  const source = inZone.traces.length > 0 && inZone.time.samples >= LEAST_SAMPLES ? inZone : order.source;
  const { time, survey } = source;
  const chosen = chooseTraces(source);
  const readMuted: Reader = (traces) => {
    const batches = readBatches(source, traces);
    let next = 0;
    for (const block of batches) {
      for (let row = 0; row < block.count; row++)
        keepBetween(block, row, time, muteEdge(zone, survey.offset[traces[next++]]), Infinity, period);
    }
    return batches;
  };
  const read = (prepare: (block: TraceBlock) => void): TraceBlock[] => {
    const batches = readMuted(chosen);
    for (const block of batches) prepare(block);
    return batches;
  };
  return withHeap(() => {
    const balanced = read(balanceRoughly);
    const power = meanPower(balanced, time);
    const { broad, best } = signalBands({ ...order, source }, chosen, readMuted, power);
    const spectrum = signalSpectrum(power, broad);
    if (!(spectrum.dominant > 0)) return { zone, spectrum };
    const offsets = Float64Array.from(chosen, (trace) => survey.offset[trace]);
    const { model: roll, found } = measureRoll(balanced, offsets, time, spectrum.high);
    if (!(suppressGroundRoll ?? found))
      return { zone, spectrum: found ? spectrum : { ...signalSpectrum(power, best), low: spectrum.low } };
    const suppressRoll = rollFilter(roll, time);
    const quietened = read((block) => suppressRoll(block, balanceRoughly));
    return { zone, spectrum: signalSpectrum(meanPower(quietened, time), broad), roll };
  });
});
