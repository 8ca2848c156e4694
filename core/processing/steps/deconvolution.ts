import { allocateBlock, clearPadding, rowOf, rowPointer, type TraceBlock } from '../../kernels/block.ts';
import { allocate } from '../../kernels/heap.ts';
import { correlate } from '../../signal/correlation.ts';
import { smoothStep } from '../../signal/filter.ts';
import { balanceRoughly } from '../../signal/gain.ts';
import { signalKernel } from '../../signal/kernel.ts';
import { copyWindow } from '../../signal/resample.ts';
import { endTime, type TimeAxis } from '../../signal/time-axis.ts';
import { predictionErrorFilter } from '../../signal/wiener.ts';
import { defineStep } from '../step.ts';
import { fitSurfaceTerms, type Rows } from '../surface-consistent.ts';

/** In traces. One trace's spectrum is mostly that of the reflectivity and the noise. */
const DAMPING = 2;
/** Of a trace's mean power. It keeps the logarithm of a dead band from ruling the fit. */
const LEAST_POWER = 1e-4;
const MOST_TAPS = 500;

interface Sizes {
  /** In samples: of the prediction filter, of its gap, and of the autocorrelations that are measured. */
  readonly length: number;
  readonly gap: number;
  readonly lags: number;
}

function sizesOf(ms: Record<'length' | 'gap', number>, { interval }: TimeAxis): Sizes {
  const [length, gap] = [ms.length, ms.gap].map((value) => Math.max(1, Math.round(value / 1000 / interval)));
  return { length, gap, lags: 2 * Math.max(length, 2 * gap) };
}

/**
 * Makes the cosine transform between `lags + 1` values of an even sequence and as many frequencies from zero to Nyquist.
 * Done twice, it multiplies by `2 lags`. Each call overwrites the result of the last. Make it inside `withHeap`.
 */
function cosineTransform(table: Float32Array[]): (values: ArrayLike<number>) => Float32Array {
  const cosines = allocateBlock(table.length + 1, table.length);
  table.forEach((row, k) => rowOf(cosines, k).set(row));
  const [result, kernel] = [rowOf(cosines, table.length), signalKernel()];
  return (values) => {
    result.fill(0);
    for (let k = 0; k < values.length; k++)
      kernel.addScaled(result.byteOffset, rowPointer(cosines, k), values[k], cosines.stride);
    return result;
  };
}

function cosineTable(lags: number): Float32Array[] {
  const cosines = new Float32Array(2 * lags).map((_, k) => Math.cos((Math.PI * k) / lags));
  return Array.from({ length: lags + 1 }, (_, j) =>
    new Float32Array(lags + 1).map((_, k) => (j % lags === 0 ? 1 : 2) * cosines[(j * k) % cosines.length]),
  );
}

/** Parzen's, whose spectrum is nowhere negative. `x` runs from 0 to 1. */
const lagWindow = (x: number): number => (x < 0.5 ? 1 - 6 * x * x * (1 - x) : 2 * (1 - x) ** 3);

function logSpectra(block: TraceBlock, lags: number): Rows {
  const window = new Float32Array(block.samples).fill(1);
  const products = correlate(block, block, { reach: lags, window, untapered: false, normalise: true });
  const transform = cosineTransform(cosineTable(lags));
  const taper = new Float32Array(lags + 1).map((_, lag) => lagWindow(lag / lags));
  const values = new Float32Array(block.count * taper.length);
  for (let row = 0; row < block.count; row++) {
    const own = rowOf(products, row).subarray(lags);
    for (let lag = 0; lag <= lags; lag++) own[lag] *= taper[lag];
    const power = transform(own);
    for (let k = 0; k <= lags; k++)
      values[row * taper.length + k] = own[0] > 0 ? Math.log(Math.max(0, power[k]) + LEAST_POWER) : NaN;
  }
  return { width: taper.length, values };
}

/**
 * ln power(f) = common + source + receiver + offset, fitted to balanced traces. A trace's filter is the prediction error
 * filter of exp(common + source + receiver), or for zero phase the even filter with the same amplitudes.
 */
export const deconvolution = defineStep({
  name: 'deconvolution',
  title: 'Deconvolution',
  summary: 'Shortens the wavelet and removes ringing, with a filter for each source and receiver.',
  reshapes: true,
  fields: {
    length: {
      type: 'number',
      label: 'Length',
      description: 'Of the prediction filter.',
      unit: 'ms',
      minimum: 0.01,
      maximum: 2000,
    },
    gap: {
      type: 'number',
      label: 'Gap',
      description: 'The start of the wavelet that is left as it is; 0 makes a spike of it.',
      unit: 'ms',
      minimum: 0,
      maximum: 2000,
      default: 0,
    },
    whiteNoise: {
      type: 'number',
      label: 'White noise',
      description: 'Added to the power, so that weak frequencies are not raised without limit.',
      unit: '%',
      minimum: 0.01,
      maximum: 100,
      default: 1,
    },
    phase: {
      type: 'choice',
      label: 'Phase',
      description:
        'Minimum for charges and blows; zero for correlated vibroseis, whose peaks then stay where they are.',
      choices: ['minimum', 'zero'],
      default: 'minimum',
    },
    surfaceConsistent: {
      type: 'boolean',
      label: 'Surface-consistent',
      description: 'Without it, one filter serves the whole survey.',
      default: true,
    },
  },
  fault({ length, gap }, { time }) {
    const most = Math.floor(Math.min(250 * (endTime(time) - time.start), 1000 * MOST_TAPS * time.interval));
    return length + gap <= most ? undefined : ['length', `with the gap, give ${most} ms or less for these traces`];
  },
  learning: {
    sample: 'stations',
    dependsOn: (values, { time }) => sizesOf(values, time).lags,
    observe({ block }, values, { time }): Rows {
      balanceRoughly(block);
      return logSpectra(block, sizesOf(values, time).lags);
    },
    fit: (observed, traces, survey) => fitSurfaceTerms(survey, traces, observed, DAMPING),
  },
  undoesMutes: () => true,
  create(values, { survey: { time, stations }, learnt: { width, common, source, receiver } }) {
    const { length, gap, lags } = sizesOf(values, time);
    const [table, taps] = [cosineTable(lags), length + gap];
    const isZeroPhase = values.phase === 'zero';
    const power = new Float32Array(lags + 1);
    return ({ traces, block }) => {
      const transform = cosineTransform(table);
      // Reversed, as the kernel takes it, and of even length.
      const filter = allocate(Float32Array, isZeroPhase ? 2 * taps : taps + (taps & 1));
      const padded = allocate(Float32Array, block.stride + filter.length);
      const design = (trace: number): void => {
        const [s, r] = [stations.source.ofTrace[trace] * width, stations.receiver.ofTrace[trace] * width];
        const isOwn = values.surfaceConsistent && s >= 0;
        for (let k = 0; k <= lags; k++)
          power[k] = Math.exp(common[k] + (isOwn ? source[s + k] + receiver[r + k] : 0)) || 1;
        const autocorrelation = transform(power);
        autocorrelation[0] *= 1 + values.whiteNoise / 100;
        const causal = predictionErrorFilter(autocorrelation, length, gap);
        if (!isZeroPhase) return causal.forEach((tap, lag) => (filter[taps - 1 - lag] = tap));
        for (let lag = 0; lag < taps; lag++) {
          power[lag] = 0;
          for (let k = lag; k < taps; k++) power[lag] += causal[k] * causal[k - lag];
        }
        const even = transform(transform(power.subarray(0, taps)).map((gain) => Math.sqrt(Math.max(0, gain))));
        for (let lag = 0; lag < taps; lag++)
          filter[taps - 1 - lag] = filter[taps - 1 + lag] = (even[lag] * smoothStep(2 - (2 * lag) / taps)) / (2 * lags);
      };
      traces.forEach((trace, row) => {
        if (row === 0 || values.surfaceConsistent) design(trace);
        copyWindow(padded, block, row, 1 - taps);
        signalKernel().slide(
          rowPointer(block, row),
          block.samples,
          padded.byteOffset,
          filter.byteOffset,
          filter.length,
          1,
        );
        clearPadding(block, row);
      });
    };
  },
});
