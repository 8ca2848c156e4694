import { defineTask } from '../../base/job.ts';
import type { TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { applyAgc } from '../../signal/gain.ts';
import type { TraceSource } from '../../survey/trace-source.ts';
import { coherentBand } from './coherent-band.ts';
import { measureRoll, rollFilter, type RollModel } from './ground-roll.ts';
import { chooseTraces, readBatches } from './sample.ts';
import { meanPower, signalSpectrum, type PowerSpectrum, type Spectrum } from './spectrum.ts';

/** What a few hundred traces say of a survey. Defaults and conditioning follow from it. */
export interface Probe {
  /** That of the traces once any ground roll has been turned down. */
  readonly spectrum: Spectrum;
  /** Present when ground roll is to be turned down. */
  readonly roll?: RollModel;
}

interface ProbeOrder {
  readonly source: TraceSource;
  /** The user's choices, with cuts in Hz. The data decide those that are left out. */
  readonly given: { readonly suppressGroundRoll?: boolean; readonly lowCut?: number; readonly highCut?: number };
}

/** Traces are balanced in windows of this share of their length, so that first breaks do not speak for all of them. */
const AGC_SHARE = 1 / 6;

function balance(block: TraceBlock): void {
  applyAgc(block, AGC_SHARE * block.samples);
}

/** The first and last index of the frequencies that hold signal. A cut that the user gave is taken at their word. */
function signalBand(
  { source, given }: ProbeOrder,
  chosen: Int32Array,
  { frequencies, power }: PowerSpectrum,
): [number, number] {
  const indexOf = (hertz: number): number => Math.min(power.length - 1, Math.round(hertz / frequencies[1]));
  const [low, high] = [indexOf(given.lowCut ?? 0), indexOf(given.highCut ?? Infinity)];
  const inside = power.map((value, k) => (k >= low && k <= high ? value : 0));
  // A band that is crossed or empty is refused later, for what it is.
  if (low >= high || !inside.some(Boolean)) return [0, power.length - 1];
  if (given.lowCut !== undefined && given.highCut !== undefined) return [low, high];
  const [first, last] = coherentBand(source, chosen, { frequencies, power: inside });
  return [given.lowCut === undefined ? first : low, given.highCut === undefined ? last : high];
}

export const probeTask = defineTask('statics/probe', (order: ProbeOrder): Probe => {
  const { source } = order;
  const { suppressGroundRoll } = order.given;
  const { time, survey } = source;
  const chosen = chooseTraces(source);
  const read = (prepare: (block: TraceBlock) => void): TraceBlock[] => {
    const batches = readBatches(source, chosen);
    for (const block of batches) prepare(block);
    return batches;
  };
  return withHeap(() => {
    const balanced = read(balance);
    const power = meanPower(balanced, time);
    const band = signalBand(order, chosen, power);
    const spectrum = signalSpectrum(power, band);
    if (suppressGroundRoll === false || !(spectrum.dominant > 0)) return { spectrum };
    const offsets = Float64Array.from(chosen, (trace) => survey.offset[trace]);
    const { model: roll, found } = measureRoll(balanced, offsets, time, spectrum.high);
    if (!found && !suppressGroundRoll) return { spectrum };
    const suppressRoll = rollFilter(roll, time);
    const quietened = read((block) => suppressRoll(block, balance));
    return { spectrum: signalSpectrum(meanPower(quietened, time), band), roll };
  });
});
