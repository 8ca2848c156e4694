import { describe, expect, test } from 'vitest';
import { extent, mean, rms } from '../../core/base/numbers.ts';
import { constrainChange, decompose } from '../../core/statics/decomposition/decompose.ts';
import { fitPicks } from '../../core/statics/decomposition/picks.ts';
import { gaussianSums, longWavelengths } from '../../core/inversion/smoothing.ts';
import { highestPeak, pickCorrelation } from '../../core/statics/correlation/picker.ts';
import { deriveSettings } from '../../core/statics/settings/derive-settings.ts';
import { flagNames } from '../../core/statics/solution.ts';
import { stackHalves } from '../../core/statics/correlation/halves.ts';
import { assess } from '../../core/statics/verdict/trust.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { noCorrections, traceStatic } from '../../core/survey/corrections.ts';
import { bySide, SIDES } from '../../core/survey/survey.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const { survey, truth } = await makeSurvey(folder, 'line', { statics: 0.008 });
const { settings } = await inline((job) => deriveSettings(job, survey, { method: 'stack-power' }));
const zeros = () => noCorrections(survey).statics;
const errorOf = (statics) => staticErrors(survey, statics, truth.statics).trace;

/** Analytic correlations: a 20 Hz wave under an envelope `width` seconds wide, which peaks at each trace's static. */
function problemWith(changes = {}, width = 0.03) {
  const [reach, lagInterval] = [16, 0.006];
  const buffer = Float32Array.from({ length: survey.traceCount * 35 }, (_, at) => {
    const lag = ((at % 35) - 2 - reach) * lagInterval - traceStatic(survey, truth, Math.floor(at / 35));
    return Math.cos(2 * Math.PI * 20 * lag) * Math.exp(-((lag / width) ** 2));
  });
  const contributions = bySide((side) => new Int32Array(survey.stations[side].count));
  for (const trace of survey.live) {
    new Int32Array(buffer.buffer).set([trace, 1], 35 * trace);
    for (const side of SIDES) contributions[side][survey.stations[side].ofTrace[trace]]++;
  }
  const correlations = { reach, lagInterval, rows: survey.traceCount, rowLength: 35, buffer, contributions };
  return { geometry: survey, correlations, statics: zeros(), settings: { ...settings, ...changes } };
}

const decomposed = (changes) =>
  inline((job) => decompose(job, undefined, problemWith({ zeroMean: false, ...changes })));

describe('pickers', () => {
  const curve = (value: (at: number) => number) => Array.from({ length: 21 }, (_, at) => value(at));
  const bump = (at: number, centre: number, width: number) => Math.exp(-(((at - centre) / width) ** 2));

  test('find a peak between samples, and stop at the limit', () => {
    const wave = curve((at) => 0.8 * Math.cos((at - 11.3) / 1.1));
    expect(highestPeak(wave, 8, 14)).toEqual({ place: expect.closeTo(11.3, 6), height: expect.closeTo(0.8, 6) });
    expect(highestPeak(wave, 9, 10.2)).toEqual({ place: 10.2, height: wave[10] });
  });

  test('the centre of the lobe gets past a spike at zero lag', () => {
    const pinned = curve((at) => 0.5 * bump(at, 10, 0.6) + bump(at, 12, 4));
    expect(pickCorrelation(pinned, 1, 19, { picker: 'peak', lobeThreshold: 30 }).place).toBeLessThan(10.5);
    expect(pickCorrelation(pinned, 1, 19, { picker: 'lobe', lobeThreshold: 30 }).place).toBeCloseTo(12, 1);
  });

  test('the nearest lobe wins over a higher, farther one', () => {
    const two = curve((at) => 0.7 * bump(at, 8, 1.5) + bump(at, 16, 1.5));
    const places = (['lobe', 'nearest-lobe'] as const).map(
      (picker) => pickCorrelation(two, 1, 19, { picker, lobeThreshold: 30 }).place,
    );
    expect(places).toEqual([expect.closeTo(16, 2), expect.closeTo(8, 2)]);
  });
});

describe('decomposition of analytic correlations', () => {
  test.each([
    { decomposition: 'super-trace', sweeps: 40 },
    { decomposition: 'picks', sweeps: 100, damping: 0, jacobiShare: 0 },
    { decomposition: 'picks', sweeps: 200, damping: 0, jacobiShare: 50 },
    { decomposition: 'picks', sweeps: 300, damping: 0, jacobiShare: 100 },
  ])('%o', async (changes) => {
    expect(errorOf(await decomposed(changes))).toBeLessThan(0.05);
  });

  test('a station with too few contributions keeps its static', async () => {
    const change = await decomposed({ minContributions: 5 });
    expect([change.receiver[0] === 0, change.receiver[50] === 0]).toEqual([true, false]);
  });

  test('of two neighbours that would swap cycles, the later one waits', () => {
    const change = zeros();
    change.source.set([0.05, -0.048, 0, 0, 0.05, 0.05, 0, 0, 0.01, -0.01], 4);
    const { source } = constrainChange(problemWith({ zeroMean: false, maxSourceStatic: 60 }), change);
    expect([...source.subarray(4, 14)]).toEqual([0.05, 0, 0, 0, 0.05, 0.05, 0, 0, 0.01, -0.01]);
  });

  test('the change has zero mean, and stays inside the limits', () => {
    const shifted = bySide((side) => truth.statics[side].map((value) => value + 0.005));
    expect(mean(constrainChange(problemWith(), shifted).source)).toBeCloseTo(0, 9);
    expect(extent(constrainChange(problemWith({ maxSourceStatic: 3 }), shifted).source)).toEqual([-0.003, 0.003]);
  });

  test('ringing correlations are flagged as possible cycle skips', async () => {
    const flagsWith = (width: number) =>
      inline(async (job) => {
        const problem = problemWith({}, width);
        const { trust } = await assess(job, problem, truth.statics, await stackHalves(job, problem, truth.statics));
        return flagNames(trust.source.flags[10]);
      });
    expect([await flagsWith(0.03), await flagsWith(0.3)]).toEqual([[], ['cycle-skip']]);
  });
});

describe('terms of the fit to picks', () => {
  const fitted = (extra: (trace: number) => number, changes) => {
    const shifts = Float32Array.from(survey.offset, (_, trace) => traceStatic(survey, truth, trace) + extra(trace));
    const picks = { shifts, weights: new Float32Array(shifts.length).fill(1) };
    return fitPicks(survey, picks, { ...settings, sweeps: 60, ...changes });
  };
  // What the extra term puts into the statics, apart from the error that the fit has without it.
  const leak = (extra: (trace: number) => number, terms: number) =>
    staticErrors(
      survey,
      fitted(extra, { terms }),
      fitted(() => 0, { terms }),
    ).trace;

  test('structure stays out of the statics with three', () => {
    const structure = (trace: number) => 0.01 * Math.sin(survey.midpointAlong[trace] / 200);
    expect(leak(structure, 3)).toBeLessThan(0.2 * leak(structure, 2));
  });

  test('residual moveout stays out with four', () => {
    const moveout = (trace: number) => 0.02 * (survey.offset[trace] / 600) ** 2;
    expect(leak(moveout, 4)).toBeLessThan(0.5 * leak(moveout, 2));
  });

  test('picks on the wrong cycle hardly count', () => {
    const skips = (trace: number) => (trace % 7 === 0 ? 0.033 * (trace % 3 ? 1 : 2) : 0);
    const [weighted, plain] = [60, 3].map((sweeps) => errorOf(fitted(skips, { sweeps })));
    expect(plain).toBeGreaterThan(2);
    expect(weighted).toBeLessThan(0.3);
  });

  test('damping shrinks the statics', () => {
    const sizes = [0, 48].map((damping) => rms(fitted(() => 0, { damping }).source));
    expect(sizes[1] / sizes[0]).toBeCloseTo(0.5, 1);
  });
});

describe('smoothing', () => {
  test('halves the wavelength that it is given, and keeps longer ones', () => {
    const along = Float64Array.from({ length: 800 }, (_, k) => 10 * k);
    const places = { along, across: new Float64Array(800) };
    const gain = (wavelength: number) => {
      const wave = along.map((x) => Math.sin((2 * Math.PI * x) / wavelength));
      return (
        rms(
          longWavelengths(
            places,
            wave,
            along.map(() => 1),
            500,
          ).subarray(200, 600),
        ) / rms(wave.subarray(200, 600))
      );
    };
    expect([125, 500, 4000].map(gain)).toEqual([expect.closeTo(0, 1), expect.closeTo(0.5, 1), expect.closeTo(1, 1)]);
  });

  test('sums over a map as a direct loop does', () => {
    const along = Float64Array.from({ length: 300 }, (_, k) => (k * 137) % 1000);
    const across = along.map((_, k) => (k * 71) % 600);
    const values = along.map((_, k) => 1 + Math.sin(k));
    const direct = along.map((x, i) =>
      values.reduce(
        (total, value, k) =>
          total + value * Math.exp(-0.5 * (Math.hypot(x - along[k], across[i] - across[k]) / 150) ** 2),
        0,
      ),
    );
    const found = gaussianSums({ along, across }, 150)(values);
    expect(rms(found.map((value, k) => value - direct[k])) / rms(direct)).toBeLessThan(0.04);
  });
});
