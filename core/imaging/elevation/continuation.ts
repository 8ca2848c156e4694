// Datuming by downward continuation through a layer of zero velocity (Bancroft, "Other forms of datuming").
import { clamp, extent, interpolate } from '../../base/numbers.ts';
import { allocateBlock, rowOf, type TraceBlock } from '../../kernels/block.ts';
import { usualStep } from '../../moveout/offset-sections.ts';
import { fft, fftSize, inverseRealFft, realFft } from '../../signal/fft.ts';
import { reachOf, type DatumSettings, type Surface } from './datum-taps.ts';

/** Frequencies above this many times the dominant one get their vertical static alone. */
const BAND = 5;
/** A step down, in dominant wavelengths. */
const STEP_WAVELENGTHS = 1 / 8;
/** The grid is no finer than this many nodes to a trace, however the stations crowd. */
const MOST_NODES_PER_TRACE = 4;

/** Multiplies complex value `at` by cosine + i sine. */
function turn(values: Float64Array, at: number, cosine: number, sine: number): void {
  const real = values[2 * at];
  values[2 * at] = real * cosine - values[2 * at + 1] * sine;
  values[2 * at + 1] = real * sine + values[2 * at + 1] * cosine;
}

/**
 * What `down` metres do to one frequency of an upgoing wave, beyond its vertical static. Rays steeper than the limit
 * fade, whichever way it goes. The result is overwritten by the next call.
 */
function stepper(
  size: number,
  spacing: number,
  wavenumber: number,
  down: number,
  maxAngle: number,
): (field: Float64Array) => Float64Array {
  const [cosines, sines] = [new Float64Array(size), new Float64Array(size)];
  for (let at = 0; at < size; at++) {
    const lateral = (2 * Math.PI * Math.min(at, size - at)) / (size * spacing);
    const phase = (Math.sqrt(Math.max(0, wavenumber ** 2 - lateral ** 2)) - wavenumber) * down;
    const gain = Math.exp(-Math.abs(down) * Math.max(0, lateral - wavenumber * Math.sin(maxAngle))) / size;
    cosines[at] = gain * Math.cos(phase);
    sines[at] = gain * Math.sin(phase);
  }
  const [spectrum, moved] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  return (field) => {
    fft(field, spectrum);
    // The inverse transform is the forward one between two conjugations.
    for (let at = 0; at < size; at++) {
      turn(spectrum, at, cosines[at], sines[at]);
      spectrum[2 * at + 1] *= -1;
    }
    fft(spectrum, moved);
    for (let at = 0; at < size; at++) moved[2 * at + 1] *= -1;
    return moved;
  };
}

/** Reads complex values between their places, which count from 0. */
function interpolateInto(out: Float64Array, values: Float64Array, places: Float64Array): void {
  places.forEach((place, at) => {
    const [left, right, share] = [2 * Math.floor(place), 2 * Math.ceil(place), place % 1];
    for (let part = 0; part < 2; part++)
      out[2 * at + part] = (1 - share) * values[left + part] + share * values[right + part];
  });
}

/**
 * Moves one gather or section to a flat datum. Every trace is first given its vertical static. The wavefield then steps
 * down from the highest station to the lowest, and is copied unchanged wherever the step is still in the air. One more
 * step takes it up or down to the datum. Returns a new block; call it inside `withHeap`.
 */
export function continueToDatum(
  { along, elevation }: Surface,
  datum: number,
  settings: DatumSettings,
  input: TraceBlock,
): TraceBlock {
  const { velocity, interval, frequency, maxAngle } = settings;
  const [lowest, highest] = extent(elevation);
  const height = highest - lowest + Math.abs(datum - lowest);
  const length = fftSize(input.samples + height / (velocity * interval * Math.cos(maxAngle)));
  const radians = (2 * Math.PI) / (length * interval);
  const spectra = Array.from(elevation, (ground, row) => {
    const spectrum = realFft(rowOf(input, row), length);
    const lag = (radians * (ground - datum)) / velocity;
    for (let at = 0; at <= length / 2; at++) turn(spectrum, at, Math.cos(at * lag), Math.sin(at * lag));
    return spectrum;
  });

  const span = along[along.length - 1] - along[0];
  if (span > 0) {
    const cells = Math.round(span / usualStep(along, span / (MOST_NODES_PER_TRACE * input.count)));
    const spacing = span / cells;
    const size = fftSize(cells + 1 + Math.min(cells, reachOf(height, settings) / spacing));
    const rows = Array.from(along, (_, row) => row);
    const rowOfNode = Float64Array.from({ length: cells + 1 }, (_, node) =>
      interpolate(along, rows, along[0] + node * spacing),
    );
    const nodeOfRow = Float64Array.from(along, (place) => Math.min(cells, (place - along[0]) / spacing));
    // The padding wraps round, and carries on the ground of the nearer end.
    const ground = Float64Array.from({ length: size }, (_, node) =>
      interpolate(rows, elevation, rowOfNode[node] ?? (2 * node < size + cells ? Infinity : 0)),
    );
    const steps = Math.ceil((highest - lowest) / ((STEP_WAVELENGTHS * velocity) / frequency));
    const thickness = (highest - lowest) / Math.max(1, steps);
    const [values, field] = [new Float64Array(2 * input.count), new Float64Array(2 * size)];
    for (let at = 1; at < Math.min(length / 2, BAND * frequency * length * interval); at++) {
      spectra.forEach((spectrum, row) => values.set(spectrum.subarray(2 * at, 2 * at + 2), 2 * row));
      interpolateInto(field.fill(0), values, rowOfNode);
      const [stepDown, toDatum] = [thickness, lowest - datum].map((down) =>
        stepper(size, spacing, (at * radians) / velocity, down, maxAngle),
      );
      for (let step = 1; step <= steps; step++) {
        const moved = stepDown(field);
        for (let part = 0; part < field.length; part++) {
          const inRock = clamp((ground[part >> 1] - highest) / thickness + step, 0, 1);
          field[part] += inRock * (moved[part] - field[part]);
        }
      }
      interpolateInto(values, toDatum(field), nodeOfRow);
      spectra.forEach((spectrum, row) => spectrum.set(values.subarray(2 * row, 2 * row + 2), 2 * at));
    }
  }
  const output = allocateBlock(input.count, input.samples);
  spectra.forEach((spectrum, row) => rowOf(output, row).set(inverseRealFft(spectrum).subarray(0, input.samples)));
  return output;
}
