// Traces to pixels. Canvas paths would take several times as long for wiggles, and would alias when they crowd.
import { PALETTE_SIZE } from './colour-maps.ts';
import type { Range } from './frame.ts';
import { pixelWeights, spread } from './pixel-weights.ts';
import { traceCountOf, traceOf, type SeismicData } from './seismic-data.ts';

/** Device pixels, row by row, and the part of the data that they show. */
export interface Raster {
  readonly pixels: Uint32Array;
  readonly width: number;
  readonly height: number;
  readonly traces: Range;
  readonly times: Range;
}

function samplesShown({ time }: SeismicData, { times }: Raster): Range {
  return [(times[0] - time.start) / time.interval, (times[1] - time.start) / time.interval];
}

/** Rows of pixels made at a time, so that they stay in the processor's cache. */
const BAND_ROWS = 64;

/** Variable density: the values in `range` run through the palette. */
export function rasteriseDensity(
  raster: Raster,
  data: SeismicData,
  range: Range,
  palette: Uint32Array,
  smooth: boolean,
): void {
  const { pixels, width, height } = raster;
  const down = pixelWeights(data.time.samples, samplesShown(data, raster), height, 'cubic');
  const across = pixelWeights(traceCountOf(data), raster.traces, width, smooth ? 'linear' : 'nearest');
  const [first, end] = [across.first[0], across.first[width - 1] + across.taps];
  const rows = new Float32Array(end * BAND_ROWS);
  const values = new Float32Array(width);
  for (let top = 0; top < height; top += BAND_ROWS) {
    const band = {
      taps: down.taps,
      first: down.first.subarray(top, top + BAND_ROWS),
      weights: down.weights.subarray(top * down.taps),
    };
    for (let trace = first; trace < end; trace++) spread(band, traceOf(data, trace), rows, trace, end);
    for (let row = 0; row < band.first.length; row++) {
      spread(across, rows.subarray(row * end), values);
      colourRow(pixels.subarray((top + row) * width), values, range, palette);
    }
  }
}

function colourRow(pixels: Uint32Array, values: Float32Array, [low, high]: Range, palette: Uint32Array): void {
  const scale = palette.length / (high - low);
  const last = palette.length - 1;
  for (let x = 0; x < values.length; x++) {
    const shade = (values[x] - low) * scale;
    pixels[x] = palette[shade > last ? last : shade > 0 ? shade | 0 : 0];
  }
}

export interface WiggleStyle {
  /** Takes samples to trace spacings. */
  readonly scale: number;
  /** Whether peaks are filled. */
  readonly filled: boolean;
  readonly pixelRatio: number;
  /** From paper to ink. */
  readonly palette: Uint32Array;
}

/** CSS pixels. Closer wiggles merge into black, so only every second, third... trace is drawn. */
const LEAST_SPACING = 3;
const LINE_WIDTH = 0.7;
/** Trace spacings. */
const LARGEST_SWING = 1.5;

/** Adds ink between two positions of a row of pixels, in proportion to what it covers of each. */
function inkSpan(ink: Float32Array, row: number, width: number, from: number, to: number, strength: number): void {
  const end = Math.min(to, width);
  for (let x = Math.max(0, Math.floor(from)); x < end; x++) {
    ink[row + x] += strength * (Math.min(to, x + 1) - Math.max(from, x));
  }
}

export function rasteriseWiggles(raster: Raster, data: SeismicData, style: WiggleStyle): void {
  const { pixels, width, height, traces } = raster;
  const spacing = width / (traces[1] - traces[0]);
  const every = Math.ceil((LEAST_SPACING * style.pixelRatio) / spacing);
  const shown = samplesShown(data, raster);
  // At least one step per sample, so that no peak falls between rows.
  const steps = Math.ceil((shown[1] - shown[0]) / height);
  const down = pixelWeights(data.time.samples, shown, height * steps, 'cubic');
  const values = new Float32Array(height * steps);
  const ink = new Float32Array(width * height);
  const halfLine = (LINE_WIDTH * style.pixelRatio) / 2;
  const limit = LARGEST_SWING * spacing * every;
  const scale = style.scale * spacing * every;
  const lastTrace = Math.min(traceCountOf(data) - 1, traces[1] + LARGEST_SWING * every);
  for (let trace = every * Math.max(0, Math.floor(traces[0] / every) - 1); trace <= lastTrace; trace += every) {
    spread(down, traceOf(data, trace), values);
    const base = (trace - traces[0]) * spacing;
    let before = Math.max(-limit, Math.min(limit, values[0] * scale));
    for (let step = 0; step < values.length; step++) {
      const swing = Math.max(-limit, Math.min(limit, values[step] * scale));
      const row = Math.floor(step / steps) * width;
      const run = Math.abs(swing - before);
      // A slanted line spreads the ink of its length over the pixels that it crosses.
      const strength = (2 * halfLine * Math.sqrt(run * run + 1 / steps ** 2)) / (run + 2 * halfLine);
      const from = base + Math.min(swing, before) - halfLine;
      inkSpan(ink, row, width, from, from + run + 2 * halfLine, strength);
      if (style.filled && swing > 0) inkSpan(ink, row, width, base, base + swing, 1 / steps);
      before = swing;
    }
  }
  for (let k = 0; k < ink.length; k++)
    pixels[k] = style.palette[ink[k] < 1 ? (ink[k] * (PALETTE_SIZE - 1)) | 0 : PALETTE_SIZE - 1];
}
