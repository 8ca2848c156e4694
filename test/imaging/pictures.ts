// Runs imaging methods, and measures what they make.
import { dot } from '../../core/base/numbers.ts';
import { imagingMethodNamed } from '../../core/imaging/methods.ts';
import { runImaging, type ImagedSurvey, type ImagingOptions } from '../../core/imaging/run.ts';
import { exportSection } from '../../core/imaging/export.ts';
import { readSectionTraces, type GridLayout, type Section, type VerticalAxis } from '../../core/imaging/section.ts';
import { blockFrom, packBlock } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { constantVelocity } from '../../core/moveout/velocity-field.ts';
import { envelopeOf } from '../../core/signal/filter.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { inline } from '../support/job.ts';
import { VELOCITY } from './scenes.ts';

/** Traces in memory, each at a place `x`: a position, or an offset. */
export interface Picture {
  readonly axis: VerticalAxis;
  readonly x: ArrayLike<number>;
  readonly samples: Float32Array;
}

function load(section: Section) {
  const layout = section.layout as GridLayout;
  return { ...section, layout, x: layout.x, samples: readSectionTraces(section) };
}

const TRUE_VELOCITY: ImagingOptions = { velocity: constantVelocity(VELOCITY) };

/** Runs a method, and brings its sections into memory. */
export function run(method: string, opened: ImagedSurvey, parameters = {}, options = TRUE_VELOCITY) {
  return inline(async (job) => {
    const { image, gathers, attributes, ...rest } = await runImaging(
      job,
      imagingMethodNamed(method),
      opened,
      parameters,
      options,
    );
    return { ...rest, image: load(image), gathers: gathers && load(gathers), attributes: attributes?.map(load) };
  });
}

/** Runs a method, writes its result as SEG-Y, and opens that as a survey. */
export function runToSurvey(method: string, opened: ImagedSurvey, parameters: object, path: string) {
  return inline(async (job) => {
    const { image } = await runImaging(job, imagingMethodNamed(method), opened, { ...parameters }, TRUE_VELOCITY);
    await exportSection(job, image, path, []);
    return openSurvey(job, [path]);
  });
}

export function traceOf({ axis, samples }: Picture, trace: number) {
  return samples.subarray(trace * axis.samples, (trace + 1) * axis.samples);
}

export function nearest(values: ArrayLike<number>, value: number) {
  const distances = Array.from(values, (other) => Math.abs(other - value));
  return distances.indexOf(Math.min(...distances));
}

export function gatherAt({ axis, layout, samples }: ReturnType<typeof load>, x: number): Picture {
  const size = layout.offsets!.length * axis.samples;
  const position = nearest(layout.x, x);
  return { axis, x: layout.offsets!, samples: samples.subarray(position * size, (position + 1) * size) };
}

export function envelope(picture: Picture): Picture {
  return {
    ...picture,
    samples: withHeap(() => packBlock(envelopeOf(blockFrom(picture.samples, picture.axis.samples)))),
  };
}

interface Spot {
  readonly x: number;
  /** Seconds or metres. */
  readonly down: number;
}

/**
 * The strongest point of the envelope within `box` of a spot, and the share of the box's energy within `core` of it.
 */
export function focusAt(picture: Picture, spot: Spot, box: Spot, core: Spot) {
  const { axis, x, samples } = envelope(picture);
  const peak = { x: NaN, down: NaN, amplitude: 0 };
  let [inBox, inCore] = [0, 0];
  samples.forEach((amplitude, at) => {
    const here = { x: x[Math.floor(at / axis.samples)], down: axis.start + (at % axis.samples) * axis.interval };
    const within = (reach: Spot) =>
      Math.abs(here.x - spot.x) <= reach.x && Math.abs(here.down - spot.down) <= reach.down;
    if (!within(box)) return;
    inBox += amplitude ** 2;
    if (within(core)) inCore += amplitude ** 2;
    if (amplitude > peak.amplitude) Object.assign(peak, here, { amplitude });
  });
  return { ...peak, share: inCore / inBox };
}

export function correlation(a: ArrayLike<number>, b: ArrayLike<number>) {
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

/** The part of a picture between two places and two times or depths. */
export function crop(picture: Picture, [left, right]: readonly number[], [top, bottom]: readonly number[]): Picture {
  const { axis } = picture;
  const traces = Array.from(picture.x, (_, trace) => trace).filter(
    (trace) => picture.x[trace] >= left - 0.01 && picture.x[trace] <= right + 0.01,
  );
  const [first, last] = [top, bottom].map((down) =>
    Math.min(axis.samples - 1, Math.round((down - axis.start) / axis.interval)),
  );
  return {
    axis: { ...axis, start: axis.start + first * axis.interval, samples: last - first + 1 },
    x: traces.map((trace) => picture.x[trace]),
    samples: Float32Array.from(traces.flatMap((trace) => [...traceOf(picture, trace).subarray(first, last + 1)])),
  };
}
