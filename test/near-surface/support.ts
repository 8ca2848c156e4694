import { sharedCopy } from '../../core/base/arrays.ts';
import { createRandom } from '../../core/base/random.ts';
import type { FirstBreaks } from '../../core/near-surface/first-breaks/first-breaks.ts';
import { makeSurvey } from '../support/surveys.ts';

export type Made = Awaited<ReturnType<typeof makeSurvey>>;

/** A small raw line whose statics all come from its ground. */
export function rawLine(folder: string, changes: Parameters<typeof makeSurvey>[2] = {}) {
  return makeSurvey(folder, 'raw', { shots: 20, channels: 48, samples: 126, statics: 0, ...changes });
}

/** The true onsets with 0.3 ms of noise, as picks. */
export function truePicks({ onsets, model }: Made): FirstBreaks {
  const random = createRandom(7);
  return {
    times: sharedCopy(
      Float32Array,
      onsets.map((time) => time + 0.0003 * random.normal()),
    ),
    quality: new Float32Array(onsets.length).fill(1),
    edited: new Uint8Array(onsets.length),
    period: 1 / model.frequency,
    zeroPhase: false,
  };
}
