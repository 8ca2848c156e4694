import { defineTask } from '../../base/job.ts';
import type { TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { applyAgc } from '../../signal/gain.ts';
import type { TraceSource } from '../../survey/trace-source.ts';
import { coherentBand } from './coherent-band.ts';
import { measureRoll, rollFilter, type RollModel } from './ground-roll.ts';
import { chooseTraces, readBatches } from './sample.ts';
import { meanPower, signalSpectrum, type Spectrum } from './spectrum.ts';

/** What a few hundred traces say of a survey. Defaults and conditioning follow from it. */
export interface Probe {
  /** That of the traces once any ground roll has been turned down. */
  readonly spectrum: Spectrum;
  /** Present when ground roll is to be turned down. */
  readonly roll?: RollModel;
}

interface ProbeOrder {
  readonly source: TraceSource;
  /** Left out, the data decide. */
  readonly suppressGroundRoll?: boolean;
}

/** Traces are balanced in windows of this share of their length, so that first breaks do not speak for all of them. */
const AGC_SHARE = 1 / 6;

function balance(block: TraceBlock): void {
  applyAgc(block, AGC_SHARE * block.samples);
}

export const probeTask = defineTask('statics/probe', ({ source, suppressGroundRoll }: ProbeOrder): Probe => {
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
    const band = coherentBand(source, chosen, power);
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
