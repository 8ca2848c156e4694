import { expect, test } from 'vitest';
import { extent, rms } from '../../core/base/numbers.ts';
import { firstArrivalTime } from '../../core/modelling/first-arrivals.ts';
import { splitSpread, withTopography } from '../../core/modelling/layouts.ts';
import { buildModel, type SurveyDesign, type SurveyModel } from '../../core/modelling/model.ts';
import { recordTrace } from '../../core/modelling/traces.ts';
import { partOf } from '../../core/survey/corrections.ts';
import { SIDES } from '../../core/survey/survey.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey, tinyDesign } from '../support/surveys.ts';

const folder = temporaryFolder();
const INTERVAL = 0.0005;
const FLAT = {
  elevation: 130,
  layers: [
    { velocity: 600, thickness: 12 },
    { velocity: 1500, thickness: 30 },
  ],
  bedrock: { velocity: 2500 },
  datum: 100,
  replacementVelocity: 2400,
};
/** One shot at x = 400 m, into receivers 10 m apart from x = 0. */
const SHOT: SurveyDesign = {
  layout: splitSpread({ shots: 1, channels: 81, spacing: 10 }),
  earth: {},
  time: { samples: 1400, interval: INTERVAL, start: 0 },
  frequency: 30,
  nearSurface: FLAT,
};
const OFFSETS = Array.from({ length: 81 }, (_, trace) => Math.abs(10 * trace - 400));
const delay = (thickness: number, slow: number, fast: number) => thickness * Math.sqrt(slow ** -2 - fast ** -2);
const near = (value: number, digits = 7) => expect.closeTo(value, digits);

function onsetsOf(changes: Partial<SurveyDesign>) {
  const model = buildModel({ ...SHOT, ...changes });
  return OFFSETS.map((_, trace) => firstArrivalTime(model, trace));
}

function traceOf(model: SurveyModel, trace: number) {
  const samples = new Float32Array(model.time.samples);
  recordTrace(samples, model, trace);
  return samples;
}
const peakTime = (samples: Float32Array) => samples.indexOf(extent(samples)[1]) * INTERVAL;

test.each([0, 5])('first arrivals from a depth of %d m are those of flat layers', (chargeDepth) => {
  const waves = OFFSETS.map((x) => [
    Math.hypot(x, chargeDepth) / 600,
    x / 1500 + delay(24 - chargeDepth, 600, 1500),
    x / 2500 + delay(24 - chargeDepth, 600, 2500) + delay(60, 1500, 2500),
  ]);
  expect(new Set(waves.map((times) => times.indexOf(Math.min(...times)))).size).toBe(3);
  expect(onsetsOf({ chargeDepth })).toEqual(waves.map((times) => near(Math.min(...times))));
});

test('from a charge under the weathering, the first arrival takes the quickest path', () => {
  const expected = OFFSETS.map((x) => {
    const bends = Array.from({ length: 1000 }, (_, k) => k / 100);
    const rising = bends.map((bend) => Math.hypot(bend, 12) / 600 + Math.hypot(x - bend, 8) / 1500);
    return near(Math.min(...rising, x / 2500 + delay(12, 600, 2500) + delay(52, 1500, 2500)));
  });
  expect(onsetsOf({ chargeDepth: 20 })).toEqual(expected);
});

test('a head wave has the delay under each end, and the slowness of all its path', () => {
  const ripple = (amplitude: number, kx: number) => [{ amplitude, kx, ky: 0, phase: 1 }];
  const nearSurface = {
    ...FLAT,
    layers: [{ velocity: 600, thickness: 12, thicknessRipples: ripple(0.4, 0.03) }],
    bedrock: { velocity: 2500, slownessRipples: ripple(0.1, 0.005) },
  };
  let along = 0;
  for (let x = 400.05; x < 800; x += 0.1) along += (0.1 * (1 + 0.1 * Math.cos(0.005 * x + 1))) / 2500;
  const [down, up] = [400, 800].map((x) => delay(12 * Math.exp(0.4 * Math.cos(0.03 * x + 1)), 600, 400 / along));
  expect(onsetsOf({ nearSurface })[80]).toBeCloseTo(down + along + up, 7);
});

test.each([0, 5, 20, 50])('a reflection from a charge at %d m is late by its vertical path', (chargeDepth) => {
  const plane = { x: 0, y: 0, z: -500, slopeX: 0, slopeY: 0, velocity: 2400, amplitude: 1 };
  const model = buildModel({ ...SHOT, earth: { planes: [plane] }, firstBreaks: 0, chargeDepth });
  const whole = 12 / 600 + 30 / 1500 + (88 - 100) / 2400;
  const saved = { 0: 0, 5: 5 / 600, 20: 12 / 600 + 8 / 1500, 50: 12 / 600 + 30 / 1500 + 8 / 2400 }[chargeDepth]!;
  expect([model.truth.statics.source[0], model.truth.statics.receiver[0]]).toEqual([near(saved - whole), near(-whole)]);
  expect(partOf(model.truth, 'datum').source[0]).toBeCloseTo((chargeDepth - 30) / 2400, 7);
  expect(peakTime(traceOf(model, 0))).toBeCloseTo(Math.hypot(400, 1000) / 2400 + 2 * whole - saved, 3);
});

test('an impulse starts at the onset and vibroseis peaks there, with timing errors and reversals', () => {
  const faults = { mistimedShots: [{ station: 0, late: 0.011 }], statics: 0.004, reversedSources: 1 };
  const impulse = buildModel({ ...SHOT, ...faults });
  const { source, receiver } = partOf(impulse.truth, 'residual');
  const onset = onsetsOf({})[80] + 0.011 - source[0] - receiver[80];
  expect(firstArrivalTime(impulse, 80)).toBeCloseTo(onset, 7);
  const samples = traceOf(impulse, 80);
  const first = samples.findIndex((value) => value !== 0);
  expect([first, Math.sign(samples[first])]).toEqual([Math.ceil(onset / INTERVAL), 1]);
  const vibroseis = buildModel({ ...SHOT, ...faults, reversedSources: 0, sourceKind: 'vibroseis' });
  expect(peakTime(traceOf(vibroseis, 80))).toBeCloseTo(onset, 3);
});

test('the air wave comes at the speed of sound', () => {
  const model = buildModel({ ...SHOT, firstBreaks: 0, airWave: { peak: 1, velocity: 340 } });
  expect(traceOf(model, 50).findIndex((value) => value !== 0)).toBe(Math.ceil(100 / 340 / INTERVAL));
});

test('a misplaced station records where it stands, and its headers keep its peg', async () => {
  const { survey, ground, onsets } = await makeSurvey(folder, SHOT, { misplacedReceivers: [{ station: 70, x: 30 }] });
  expect([survey.stations.receiver.x[70], ground.receiver.x[70]]).toEqual([700, 730]);
  expect(onsets[70]).toBeCloseTo(onsets[73], 7);
});

test.each(['raw', 'raw-3d'] as const)('the headers of %s hold its hills and its holes', async (name) => {
  const { survey, opened, truth, ground } = await makeSurvey(folder, name, { shots: 9, chargeDepth: 4, statics: 0 });
  const { depth, uphole } = opened.details.source;
  expect([extent(depth), extent(uphole)].flat()).toEqual([4, 4, near(0.005), near(0.005)]);
  expect(truth.level).toEqual({ elevation: 400, replacementVelocity: 2300 });
  for (const side of SIDES) {
    const below = ground[side].thickness[0].map((thickness) => thickness - (side === 'source' ? 4 : 0));
    const expected = survey.stations[side].z.map((z, k) => (400 - z + below[k]) / 2300 - below[k] / 800);
    expect([...truth.statics[side]]).toEqual([...expected].map((value) => near(value, 5)));
  }
  const [low, high] = extent(survey.stations.receiver.z);
  expect(high - low).toBeGreaterThan(10);
});

test('first breaks stand out of a quiet record, which is the same at any scale', () => {
  const [usual, small] = [{}, { spacing: 1, frequency: 300 }].map((scale) => {
    const model = buildModel(
      tinyDesign('raw', { refractors: 2, mistimedShots: 9, misplacedSources: 9, deadShare: 0, ...scale }),
    );
    return Array.from({ length: 200 }, (_, k) => ({
      samples: traceOf(model, 7 * k),
      onset: firstArrivalTime(model, 7 * k),
    }));
  });
  for (const [k, { samples, onset }] of usual.entries()) {
    const first = Math.ceil(onset / 0.004);
    if (first > 10)
      expect(rms(samples.subarray(first, first + 8))).toBeGreaterThan(4 * rms(samples.subarray(0, first)));
    expect(small[k].onset).toBeCloseTo(onset / 10, 7);
    expect(rms(small[k].samples.map((value, sample) => value - samples[sample]))).toBeLessThan(1e-3);
  }
});

test('a design that cannot be is refused', () => {
  const build = (changes: Partial<SurveyDesign>) => () => buildModel({ ...SHOT, ...changes });
  expect(build({ nearSurface: undefined, chargeDepth: 5 })).toThrow(/Only a raw survey/);
  expect(build({ sourceKind: 'vibroseis', chargeDepth: 5 })).toThrow(/cannot be buried/);
  expect(build({ chargeDepth: 500 })).toThrow(/smaller depth/);
  expect(build({ layout: withTopography(SHOT.layout, () => 5) })).toThrow(/z = 0/);
  expect(build({ mistimedShots: [{ station: 1, late: 0.01 }] })).toThrow(/no station 1/);
});
