import { describe, expect, test } from 'vitest';
import { dot, quantile, rms } from '../../core/base/numbers.ts';
import { packBlock, rowOf } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { equalise } from '../../core/signal/gain.ts';
import { conditionTraces } from '../../core/statics/engine/conditioning.ts';
import { rollFilter } from '../../core/processing/roll-filter.ts';
import { horizonPicks, horizonText } from '../../core/statics/settings/horizon.ts';
import { deriveSettings } from '../../core/statics/settings/derive-settings.ts';
import { muteEdge } from '../../core/statics/settings/zone.ts';
import { readSource, surveySource } from '../../core/survey/traces/trace-source.ts';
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
      const { settings } = await probed({ signalToNoise });
      expect(settings.dominantFrequency / DOMINANT).toBeCloseTo(1, 1);
      expect([settings.lowCut < 8, settings.highCut > 50]).toEqual([true, true]);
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
    // It is muted instead.
    expect(left.settings.muteVelocity).toBeLessThan(600);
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

describe('the zone of reflections', () => {
  test('is all of a record that holds nothing else', async () => {
    const { probe } = await probed({ signalToNoise: 1 });
    expect(probe.zone).toEqual({});
  });

  test('lies under the first breaks, and under a mute that is too shallow for them', async () => {
    const { survey, onsets } = await makeSurvey(folder, 'raw', { samples: 301, groundRoll: 0 });
    const leastDelay = async (parameters) => {
      const { settings } = await inline((job) => deriveSettings(job, survey, parameters));
      const top = (trace: number) => Math.max(settings.windowStart / 1000, muteEdge(settings, survey.offset[trace]));
      expect(settings).toMatchObject({ ...parameters, windowEnd: 1200 });
      return quantile(
        Float64Array.from(survey.live, (trace) => top(trace) - onsets[trace]),
        0.1,
      );
    };
    expect(await leastDelay({})).toBeGreaterThan(0.02);
    expect(await leastDelay({ muteTime: 10 })).toBeGreaterThan(0);
  });
});

describe('a horizon', async () => {
  const { survey } = await makeSurvey(folder, 'noise');
  const derive = (parameters) => inline((job) => deriveSettings(job, survey, parameters));

  test('is followed by the window, along the line and out in offset', async () => {
    const { settings, probe } = await derive({
      horizon: '0,300; 2000, 700',
      horizonWindow: 160,
      horizonVelocity: 1800,
    });
    await inline(async (job) => {
      const source = await conditionTraces(job, surveySource(survey), settings, probe);
      for (const trace of [0, 700, 1400]) {
        const samples = withHeap(() => rowOf(readSource(source, Int32Array.of(trace)), 0).slice());
        const [first, last] = [samples.findIndex(Boolean), samples.findLastIndex(Boolean)].map(
          (k) => k * source.time.interval,
        );
        const centre = Math.hypot(0.3 + survey.midpointAlong[trace] / 5000, survey.offset[trace] / 1800);
        expect(Math.max(Math.abs(first - centre + 0.08), Math.abs(last - centre - 0.08))).toBeLessThan(0.01);
      }
    });
  });

  test('is the same when its picks are given on the map, and written back by distance', () => {
    const { x, y, columnSpacing } = survey.bins;
    const picks = horizonPicks(`${x[10] + 1},${y[10]},300 ${x[40]},${y[40] - 1},450.5`, survey.bins);
    expect(horizonText(picks, survey.bins)).toBe(`${10 * columnSpacing},300 ${40 * columnSpacing},450.5`);
  });

  test.each([
    [{ horizon: '0,300 500' }, /"500" is no pick/],
    [{ horizon: '0,3oo' }, /"0,3oo" is no pick/],
    [{ horizon: '4000' }, /outside the traces/],
    [{ minOffset: 5000 }, /--min-offset/],
  ])('refuses %o', async (parameters, message) => {
    await expect(derive(parameters)).rejects.toThrow(message);
  });
});
