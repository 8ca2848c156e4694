// Where the user has told the picker to look.
import { sharedFilter } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { extent, interpolate } from '../../base/numbers.ts';
import { roughly } from '../../base/wording.ts';
import type { Survey } from '../../survey/survey.ts';
import type { PickingParameters } from '../parameters.ts';
import { pairsOf } from '../pairs.ts';

export class Search {
  /** The live traces in the range of offsets. */
  readonly traces: Int32Array;
  /** Seconds on each side of the guide; Infinity where none was given. */
  readonly window: number;
  /** The drawn guide's time in seconds at an offset. It starts from the shot, and its last slope goes on. */
  readonly guide?: (offset: number) => number;

  constructor({ live, offset, files }: Survey, parameters: PickingParameters) {
    const { guide, searchWindow = Infinity, pickMinOffset = 0, pickMaxOffset = Infinity } = parameters;
    this.window = searchWindow / 1000;
    this.traces = sharedFilter(live, (trace) => offset[trace] >= pickMinOffset && offset[trace] <= pickMaxOffset);
    if (!this.traces.some((trace) => offset[trace] > 0)) {
      throw new InputError(
        `No trace of ${files[0].path} lies between --pick-min-offset and --pick-max-offset. Its longest offset is ` +
          `${roughly(extent(offset)[1])} m.`,
      );
    }
    if (guide === undefined) return;
    const drawn = pairsOf(guide, ':')!.sort((a, b) => a[0] - b[0]);
    const points = drawn[0][0] > 0 ? [[0, 0], ...drawn] : drawn;
    const [offsets, times] = [points.map((point) => point[0]), points.map((point) => point[1] / 1000)];
    const slowness = (times.at(-1)! - times.at(-2)!) / (offsets.at(-1)! - offsets.at(-2)!) || 0;
    this.guide = (at) => interpolate(offsets, times, at) + slowness * Math.max(0, at - offsets.at(-1)!);
  }

  /** The window lies about the drawn guide, or without one about the `expected` time. */
  readonly allows = (offset: number, time: number, expected = time): boolean =>
    Math.abs(time - (this.guide?.(offset) ?? expected)) <= this.window;
}
