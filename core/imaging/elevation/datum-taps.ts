// The two-dimensional Rayleigh integral, which gives an upgoing wavefield at a point from its values on a surface:
//
//   U(point, w) = (1 / pi) * integral of g(w r / v) exp(-i w r / v) U(surface, w) d(theta)
//
// Here r is the distance to a piece of the surface, and theta the angle that the piece subtends. The Hankel function
// in g is close to sqrt(1 + i pi u / 2): a half derivative far from the surface, and 1 on it, so the operator shrinks
// to nothing as the layer thins. Below the surface the conjugate applies, and delays become advances.
import { fftSize, inverseRealFft } from '../../signal/fft.ts';
import { smoothStep } from '../../signal/filter.ts';
import { lagrangeWeights } from '../lagrange.ts';

/** Where the traces of one gather were recorded, in metres and in rising order along the line. */
export interface Surface {
  readonly along: ArrayLike<number>;
  readonly elevation: ArrayLike<number>;
}

export interface DatumSettings {
  /** Speed in the layer between surface and datum. For a zero-offset section, half the true one. */
  readonly velocity: number;
  readonly interval: number;
  /** The data's dominant frequency in Hz, which sets the lengths of tapers and filters. */
  readonly frequency: number;
  /** The steepest ray that passes in full, in radians from the vertical. */
  readonly maxAngle: number;
  readonly operator?: 'kirchhoff' | 'continuation';
}

export interface DatumTap {
  readonly trace: number;
  /** Whole samples. */
  readonly delay: number;
  readonly weight: number;
}

/** How to make one trace at the datum. */
export interface DatumTrace {
  readonly taps: readonly DatumTap[];
  readonly filter?: Float32Array;
}

/** An output point. `side` is 1 above the surface, and -1 below it. */
interface Point {
  readonly along: number;
  readonly elevation: number;
  readonly side: number;
  /** The weight of a piece of surface, for each radian that it subtends. */
  weightAt(across: number, distance: number): number;
}

const TAPER_WAVELENGTHS = 2;
/** A piece of surface is halved until it subtends less than this, in radians, and spans less than a sample. */
const LARGEST_PIECE = 0.15;

/** Metres either way from which a point `height` metres off the surface draws, taper included. */
export function reachOf(height: number, { velocity, frequency, maxAngle }: DatumSettings): number {
  return Math.abs(height) * Math.tan(maxAngle) + (TAPER_WAVELENGTHS * velocity) / frequency;
}

/** Plans the move of every trace straight up or down to the elevation `datum`. */
export function planDatuming(surface: Surface, datum: number, settings: DatumSettings): DatumTrace[] {
  return Array.from(surface.along, (_, trace) => planTrace(surface, trace, datum, settings));
}

function planTrace(surface: Surface, own: number, datum: number, settings: DatumSettings): DatumTrace {
  const { velocity, interval, frequency } = settings;
  const height = datum - surface.elevation[own];
  const verticalTime = Math.abs(height) / velocity;
  const side = Math.sign(height);
  const taps: DatumTap[] = [];
  if (verticalTime < interval / 100 || surface.along.length === 1) {
    const shift = new Map<number, number>();
    addImpulse(shift, (side * verticalTime) / interval, 1);
    return { taps: tapsOf(own, shift) };
  }

  // One filter serves the whole trace: that of the vertical ray. Other rays differ from it by their gain alone.
  const filterTime = 2 ** (Math.round(4 * Math.log2(verticalTime)) / 4);
  const gainAt = (seconds: number): number => Math.sqrt(Math.hypot(1, Math.PI ** 2 * frequency * seconds));
  const taper = reachOf(0, settings);
  const reach = reachOf(height, settings);
  const scale = 1 / (Math.PI * gainAt(filterTime));
  const point: Point = {
    along: surface.along[own],
    elevation: datum,
    side,
    weightAt: (across, distance) =>
      scale * gainAt(distance / velocity) * smoothStep((reach - Math.abs(across)) / taper),
  };
  const within = (trace: number): boolean => Math.abs(surface.along[trace] - point.along) < reach;
  let [first, last] = [own, own];
  while (first > 0 && within(first)) first--;
  while (last < surface.along.length - 1 && within(last)) last++;
  for (let trace = first; trace <= last; trace++) {
    const response = new Map<number, number>();
    if (trace > first) addStrip(response, surface, [trace, trace - 1], point, velocity * interval);
    if (trace < last) addStrip(response, surface, [trace, trace + 1], point, velocity * interval);
    taps.push(...tapsOf(trace, response));
  }
  return { taps, filter: nearFieldFilter(side * filterTime, settings) };
}

/**
 * Adds the response to a trace of the surface between it and a neighbour. The trace fades out linearly across that
 * strip, which is also what keeps the operator from aliasing.
 */
function addStrip(
  response: Map<number, number>,
  { along, elevation }: Surface,
  [trace, next]: [number, number],
  point: Point,
  metresPerSample: number,
): void {
  const place = (share: number): { share: number; across: number; distance: number; angle: number; delay: number } => {
    const rise = share * (elevation[next] - elevation[trace]);
    const across = along[trace] + share * (along[next] - along[trace]) - point.along;
    const below = point.side * (point.elevation - elevation[trace] - rise);
    const distance = Math.sqrt(across ** 2 + below ** 2);
    // Higher ground records an upgoing wave later than the trace did.
    const delay = (point.side * distance + rise) / metresPerSample;
    return { share, across, distance, angle: (next - trace) * Math.atan2(across, below), delay };
  };
  const addPiece = (from: ReturnType<typeof place>, to: ReturnType<typeof place>): void => {
    const middle = place((from.share + to.share) / 2);
    const subtended = to.angle - from.angle;
    const length = to.share - from.share;
    if (length > 1e-4 && (length > 0.5 || subtended > LARGEST_PIECE || Math.abs(to.delay - from.delay) > 1)) {
      addPiece(from, middle);
      addPiece(middle, to);
    } else if (subtended > 0) {
      addImpulse(
        response,
        middle.delay,
        subtended * (1 - middle.share) * point.weightAt(middle.across, middle.distance),
      );
    }
  };
  addPiece(place(0), place(1));
}

function addImpulse(response: Map<number, number>, delay: number, weight: number): void {
  const whole = Math.floor(delay);
  for (const [tap, share] of lagrangeWeights(delay - whole).entries()) {
    response.set(whole + tap - 1, (response.get(whole + tap - 1) ?? 0) + share * weight);
  }
}

function tapsOf(trace: number, response: Map<number, number>): DatumTap[] {
  return [...response].filter(([, weight]) => weight !== 0).map(([delay, weight]) => ({ trace, delay, weight }));
}

const filters = new Map<string, Float32Array>();

/** The taps of g for a ray of `seconds`, which is negative for a ray that is followed backwards. */
function nearFieldFilter(seconds: number, { interval, frequency }: DatumSettings): Float32Array {
  const half = Math.max(16, Math.ceil(3 / (frequency * interval)));
  const key = `${seconds / interval} ${half}`;
  const known = filters.get(key);
  if (known) return known;
  const size = fftSize(8 * half);
  const spectrum = new Float64Array(size + 2);
  for (let k = 0; k <= size / 2; k++) {
    const imaginary = (Math.PI ** 2 * k * seconds) / (size * interval);
    const gain = Math.sqrt(Math.hypot(1, imaginary)) * smoothStep(10 * (0.5 - k / size));
    spectrum[2 * k] = gain * Math.cos(Math.atan(imaginary) / 2);
    spectrum[2 * k + 1] = gain * Math.sin(Math.atan(imaginary) / 2);
  }
  const response = inverseRealFft(spectrum);
  const taps = Float32Array.from({ length: 2 * half + 1 }, (_, tap) => {
    const lag = tap - half;
    return response[(lag + size) % size] * smoothStep(2 * (1 - Math.abs(lag) / (half + 1)));
  });
  filters.set(key, taps);
  return taps;
}
