import { describe, expect, test } from 'vitest';
import { dot, rms } from '../../core/base/numbers.ts';
import { packBlock } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { equalise } from '../../core/signal/gain.ts';
import { rollFilter } from '../../core/statics/probe/ground-roll.ts';
import { deriveSettings } from '../../core/statics/settings.ts';
import { readSource, surveySource } from '../../core/survey/trace-source.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
/** The mean frequency of a Ricker wavelet's power is 1.064 times its peak frequency. */
const DOMINANT = 1.064 * 30;

async function probed(changes, parameters = {}, preset: Parameters<typeof makeSurvey>[1] = 'line') {
  const { survey } = await makeSurvey(folder, preset, { samples: 401, ...changes });
  return { survey, ...(await inline((job) => deriveSettings(job, survey, parameters))) };
}

function samplesOf(survey, filter?) {
  return withHeap(() => {
    const block = readSource(surveySource(survey), survey.live.subarray(480, 720));
    filter?.(block, equalise);
    equalise(block);
    return packBlock(block);
  });
}

describe("defaults follow the reflections' spectrum", () => {
  test.each([
    ['hiss', { signalToHiss: 0.5 }],
    ['ground roll', { groundRoll: 10 }],
    ['both', { signalToHiss: 1, groundRoll: 10 }],
    ['both, when the record ends in ground roll', { signalToHiss: 2, groundRoll: 10, channels: 96, samples: 501 }],
  ])('through %s', async (_, changes) => {
    const { settings } = await probed(changes);
    expect(Math.abs(settings.dominantFrequency / DOMINANT - 1)).toBeLessThan(0.15);
    expect(settings.highCut).toBeLessThan(75);
  });

  test.each([2, 0.3])(
    "and keep the whole band when noise at S/N %d has the signal's spectrum",
    async (signalToNoise) => {
      const { probe } = await probed({ signalToNoise });
      expect(new Set(probe.spectrum.gains)).toEqual(new Set([1]));
    },
  );

  test("inside the user's band, which nothing is taken from", async () => {
    const { settings, probe } = await probed({ groundRoll: 10, signalToNoise: 0.3 }, { lowCut: 20, highCut: 60 });
    expect(settings.dominantFrequency).toBeGreaterThan(28);
    const { frequencies, gains } = probe.spectrum;
    expect(new Set(gains.filter((_, k) => frequencies[k] > 20 && frequencies[k] < 60))).toEqual(new Set([1]));
  });

  test('or that of the traces, when no two of them can be compared', async () => {
    const { settings } = await probed({ shots: 1 });
    expect(settings.dominantFrequency / DOMINANT).toBeCloseTo(1, 1);
  });
});

describe('ground roll', () => {
  test.each([
    ['line', { groundRoll: 3 }, true],
    ['line', { groundRoll: 10, frequency: 300, spacing: 1 }, true],
    ['line', {}, false],
    ['two-reflector', {}, false],
    ['two-reflector', { signalToHiss: 5 }, false],
    ['noise', {}, false],
  ] as const)('is looked for in %s %o', async (preset, changes, found) => {
    expect((await probed(changes, {}, preset)).settings.suppressGroundRoll).toBe(found);
  });

  test('is left in, or turned down, when the user says so', async () => {
    const left = await probed({ groundRoll: 10 }, { suppressGroundRoll: false });
    expect(left.probe.roll).toBeUndefined();
    expect(left.settings.dominantFrequency).toBeLessThan(0.8 * DOMINANT);
    expect((await probed({}, { suppressGroundRoll: true })).probe.roll).toBeDefined();
  });

  test('is turned down, and the reflections stay', async () => {
    const { survey, probe } = await probed({ groundRoll: 10 });
    const filter = rollFilter(probe.roll!, survey.time);
    const clean = (await probed({})).survey;
    const reflections = samplesOf(clean);
    const likeness = (samples) => dot(samples, reflections) / samples.length / rms(samples) / rms(reflections);
    expect(likeness(samplesOf(survey))).toBeLessThan(0.25);
    expect(likeness(samplesOf(survey, filter))).toBeGreaterThan(0.6);
    expect(likeness(samplesOf(clean, filter))).toBeGreaterThan(0.99);
  });
});
