import { fftSize, realFft } from '../../signal/fft.ts';
import { smoothStep } from '../../signal/filter.ts';
import { deviation, type DeviationForm, type Level, type WavenumberSection } from './deviation.ts';

/** Steps in the table of the operator against dip, from flat to vertical. */
const DIP_STEPS = 512;
/** Steps in the table of sines. */
const TURN = 4096;
const SINES = Float64Array.from({ length: TURN + TURN / 4 }, (_, step) => Math.sin((2 * Math.PI * step) / TURN));

/** The operator at one level, against Y: the delay that it adds to the phase, in seconds, and its gain. */
interface DipTable {
  readonly delays: Float32Array;
  readonly gains: Float32Array;
}

/**
 * Applies exp(i (w / v) Dev z), in place. H changes with time, so each output time is the inverse Fourier transform,
 * at that time alone, of the input under that time's transfer function.
 */
export function applyTransferFunction(section: WavenumberSection, levels: readonly Level[], form: DeviationForm): void {
  const { rows, step, time } = section;
  const size = fftSize(1.5 * time.samples);
  const period = size * time.interval;
  const tables = levels.map((level, sample) => dipTable(form, level, period - sample * time.interval));
  // Wavenumber zero is left as it is: flat events need no correction.
  for (let row = 2; row < rows.length; row += 2) {
    const real = realFft(rows[row], size);
    const imaginary = realFft(rows[row + 1], size);
    for (const [sample, { verticalTime, velocity, stretch }] of levels.entries()) {
      if (verticalTime === 0) continue;
      const { delays, gains } = tables[sample];
      // Y is 1 at this frequency index, and falls as its inverse.
      const vertical = (velocity * (row / 2) * step * period) / (4 * Math.PI * stretch);
      let first = 0;
      let second = 0;
      for (let index = Math.floor(vertical) + 1; index < size / 2; index++) {
        const dip = (DIP_STEPS * vertical) / index;
        const below = dip | 0;
        const delay = delays[below] + (dip - below) * (delays[below + 1] - delays[below]);
        const angle = Math.floor(index * (sample / size + delay / period) * TURN + 0.5) & (TURN - 1);
        const sine = gains[below] * SINES[angle];
        const cosine = gains[below] * SINES[angle + TURN / 4];
        first += real[2 * index] * cosine - real[2 * index + 1] * sine;
        second += imaginary[2 * index] * cosine - imaginary[2 * index + 1] * sine;
      }
      rows[row][sample] = (2 * first) / size;
      rows[row + 1][sample] = (2 * second) / size;
    }
  }
}

/** Fades out evanescent dips, and those that would draw on more than `room` seconds later and so wrap round. */
function dipTable(form: DeviationForm, { verticalTime, offsetSine, stretch }: Level, room: number): DipTable {
  const delays = Float32Array.from(
    { length: DIP_STEPS + 1 },
    (_, dip) => ((stretch * verticalTime) / 2) * deviation(form, dip / DIP_STEPS, offsetSine),
  );
  const steepest = DIP_STEPS * (form === 'exact' ? 1 - offsetSine : 1);
  const gains = delays.map((delay, dip) => smoothStep(10 * (1 - dip / steepest)) * smoothStep(4 * (1 + delay / room)));
  return { delays, gains };
}
