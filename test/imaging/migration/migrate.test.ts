import { describe, expect, it } from 'vitest';
import { dot, interpolate, mean } from '../../../core/base/numbers.ts';
import { imagingMethodNamed } from '../../../core/imaging/methods.ts';
import { runImaging } from '../../../core/imaging/run.ts';
import { readSectionTraces } from '../../../core/imaging/section.ts';
import { blockFrom, packBlock } from '../../../core/kernels/block.ts';
import { withHeap } from '../../../core/kernels/heap.ts';
import { pointScatterers } from '../../../core/modelling/earths.ts';
import { crooked, orthogonal3d, splitSpread, verticalArray, withTopography } from '../../../core/modelling/layouts.ts';
import { pickVelocities } from '../../../core/moveout/pick-velocities.ts';
import { constantVelocity } from '../../../core/moveout/velocity-field.ts';
import { envelopeOf } from '../../../core/signal/filter.ts';
import { noCorrections } from '../../../core/survey/corrections.ts';
import { SIDES } from '../../../core/survey/survey.ts';
import { surveySource } from '../../../core/survey/traces/trace-source.ts';
import { inline, temporaryFolder } from '../../support/job.ts';
import { makeSurvey } from '../../support/surveys.ts';

const folder = temporaryFolder();
const VELOCITY = 2500;
const velocity = constantVelocity(VELOCITY);
const line = splitSpread({ shots: 31, channels: 41 });
const POINTS = [
  { x: 950, y: 0, z: -500 },
  { x: 1500, y: 0, z: -750 },
];

function record(layout, earth, samples = 276) {
  return makeSurvey(folder, { layout, earth, time: { start: 0, interval: 0.004, samples }, frequency: 25 });
}

function image(name: string, { opened }, parameters = {}, options = { velocity }) {
  return inline(async (job) => {
    const result = await runImaging(job, imagingMethodNamed(name), opened, parameters, options);
    const gatherSamples = result.gathers && readSectionTraces(result.gathers);
    return { ...result, ...result.image, samples: readSectionTraces(result.image), gatherSamples };
  });
}

/** The worst misplacement of the envelope's peaks, and the share of its power within 80 m and 40 ms of the points. */
function focus({ samples, axis, layout }, points, gamma = 1) {
  const envelope = withHeap(() => packBlock(envelopeOf(blockFrom(samples, axis.samples))));
  let near = 0;
  const misses = points.map(({ x, y, z }) => {
    let best = { value: 0, metres: Infinity, seconds: Infinity };
    envelope.forEach((value, at) => {
      const trace = Math.floor(at / axis.samples);
      const seconds = Math.abs((at % axis.samples) * axis.interval + ((1 + gamma) * z) / VELOCITY);
      if (seconds > 0.1) return;
      const metres = Math.hypot(layout.x[trace] - x, layout.y[trace] - y);
      if (metres < 80 && seconds < 0.04) near += value ** 2;
      if (metres < 250 && value > best.value) best = { value, metres, seconds };
    });
    return best;
  });
  const [metres, seconds] = ['metres', 'seconds'].map((key) => Math.max(...misses.map((miss) => miss[key])));
  return {
    metres,
    seconds,
    peak: Math.min(...misses.map(({ value }) => value)),
    share: near / dot(envelope, envelope),
  };
}

function expectFocused(result, points = POINTS, { gamma = 1, share = 0.85 } = {}) {
  const found = focus(result, points, gamma);
  expect(found.metres).toBeLessThanOrEqual(result.layout.spacing);
  expect(found.seconds).toBeLessThan(0.0041);
  expect(found.share).toBeGreaterThan(share);
}

describe('scatterers focus at their true place', () => {
  it('on a level line, and more strongly than with the asymptotic form', async () => {
    const made = await record(line, pointScatterers(POINTS, VELOCITY));
    const exact = await image('migrate', made);
    expectFocused(exact);
    const asymptotic = await image('migrate', made, { relation: 'asymptotic' });
    expect(focus(asymptotic, POINTS).peak).toBeLessThan(0.95 * focus(exact, POINTS).peak);
  });

  it('under a crooked line', async () => {
    const layout = crooked(line, { swing: 90, wavelength: 1800 });
    const { bins } = (await record(layout, pointScatterers(POINTS, VELOCITY))).survey;
    const points = POINTS.map((point) => ({ ...point, y: interpolate(bins.x, bins.y, point.x) }));
    expectFocused(await image('migrate', await record(layout, pointScatterers(points, VELOCITY))), points);
  });

  it('in 3D', async () => {
    const layout = orthogonal3d({ shots: 48, channels: 64, spacing: 50 });
    const points = [{ x: mean(layout.stations.source.x) + 50, y: mean(layout.stations.source.y) - 25, z: -400 }];
    const result = await image('migrate', await record(layout, pointScatterers(points, VELOCITY), 176));
    expect(result.layout.rows).toBeGreaterThan(10);
    expectFocused(result, points, { share: 0.6 });
  });

  it('from a vertical array', async () => {
    const layout = verticalArray({ shots: 81, channels: 12 });
    const well = layout.stations.receiver.x[0];
    const points = [{ x: well - 200, y: 0, z: -600 }];
    const result = await image('migrate', await record(layout, pointScatterers(points, VELOCITY)));
    expect(result.derived).toMatchObject({ relation: 'topographic', datum: 0 });
    expectFocused(result, points, { share: 0.7 });
  });

  it('under a stepped surface with the topographic mapping, but not with vertical statics alone', async () => {
    const made = await record(
      withTopography(line, (x) => (x < 1200 ? -250 : 0)),
      pointScatterers(POINTS, VELOCITY),
    );
    const topographic = await image('migrate', made, { datum: 0 });
    expectFocused(topographic);
    const corrections = noCorrections(made.survey);
    for (const side of SIDES) corrections.statics[side].set(made.survey.stations[side].z.map((z) => -z / VELOCITY));
    const shifted = focus(await image('migrate', made, {}, { velocity, corrections }), POINTS);
    expect(shifted.peak).toBeLessThan(0.7 * focus(topographic, POINTS).peak);
    expect(1 - shifted.share).toBeGreaterThan(3 * (1 - focus(topographic, POINTS).share));
  });

  it('as converted waves, with the gamma that a scan finds', async () => {
    const made = await record(line, { ...pointScatterers(POINTS, VELOCITY), gamma: 1.85 }, 351);
    expectFocused(await image('migrate', made, { wave: 'ps', gamma: 1.85 }), POINTS, { gamma: 1.85 });
    const { derived } = await image('gamma-scan', made, { minGamma: 1.6, maxGamma: 2.2, spacing: 200 });
    expect(Math.abs(derived.gamma - 1.85)).toBeLessThan(0.05);
  });
});

const plane = (z: number, degrees = 0, speed = VELOCITY) => {
  return { x: 1250, y: 0, z, velocity: speed, amplitude: 1, slopeX: Math.tan((degrees * Math.PI) / 180), slopeY: 0 };
};

describe('a flat reflector', () => {
  it.each([
    ['2D', line],
    ['3D', orthogonal3d({ shots: 100, channels: 64, spacing: 50 })],
  ])('keeps its time, its zero phase and about its amplitude in %s', async (_, layout) => {
    const made = await record(layout, { planes: [plane(-500)] }, 151);
    const { samples, axis, layout: grid } = await image('migrate', made, { antiAlias: 0, spacing: 250, offsetBin: 5 });
    const middle = (grid.rows >> 1) * grid.columns + (grid.columns >> 1);
    const trace = samples.subarray(middle * axis.samples, (middle + 1) * axis.samples);
    const peak = Math.max(...trace);
    expect(trace.indexOf(peak)).toBe(100);
    expect(Math.abs(trace[98] - trace[102])).toBeLessThan(0.35 * peak);
    expect(Math.abs(Math.log(peak))).toBeLessThan(0.5);
  });

  it('lies on its hyperbola in CSP gathers, and is flat in those kept after Kirchhoff NMO', async () => {
    const made = await record(line, { planes: [plane(-500)] }, 176);
    const peakTimes = (samples, { layout, axis }) =>
      [10, 15, 18].map((bin) => {
        const first = ((layout.columns >> 1) * layout.offsets.length + bin) * axis.samples;
        const trace = samples.subarray(first, first + axis.samples);
        return { offset: layout.offsets[bin], time: trace.indexOf(Math.max(...trace)) * axis.interval };
      });
    const formed = await image('csp', made, { aperture: 60, spacing: 250 }, {});
    expect(formed.derived.relation).toBe('asymptotic');
    for (const { offset, time } of peakTimes(formed.samples, formed)) {
      expect(Math.abs(time - Math.hypot(0.4, offset / VELOCITY))).toBeLessThan(0.005);
    }
    const kept = await image('migrate', made, { aperture: 60, spacing: 250, keepGathers: true, flattenGathers: true });
    for (const { time } of peakTimes(kept.gatherSamples, kept.gathers))
      expect(Math.abs(time - 0.4)).toBeLessThan(0.009);
  });
});

describe('velocities', () => {
  const atMiddle = (field, time: number) => {
    const nearest = field.toSorted((a, b) => Math.abs(a.x - 1250) - Math.abs(b.x - 1250))[0];
    return interpolate(nearest.times, nearest.velocities, time);
  };

  it.each([0, 25])(
    'on CSP gathers do not depend on a dip of %d degrees, as those on CMP gathers do',
    async (degrees) => {
      const made = await record(splitSpread({ shots: 41, channels: 49 }), { planes: [plane(-900, degrees)] }, 326);
      const stacking = await inline((job) => pickVelocities(job, surveySource(made.survey)));
      expect(atMiddle(stacking.field, 0.7) * Math.cos((degrees * Math.PI) / 180)).toBeCloseTo(VELOCITY, -2.3);
      const { velocity: picked } = await image('migrate', made, { spacing: 500 }, {});
      expect(Math.abs(atMiddle(picked, 0.72) / VELOCITY - 1)).toBeLessThan(0.03);
    },
  );

  it('come from a wrong start to the right ones', async () => {
    const made = await record(line, { planes: [plane(-400, 0, 2000), plane(-1000, 5, 2600)] });
    const start = { velocity: constantVelocity(3000) };
    const { velocity: picked, figures } = await image('csp-velocity', made, { spacing: 500 }, start);
    expect(Math.abs(atMiddle(picked, 0.4) / 2000 - 1)).toBeLessThan(0.04);
    expect(Math.abs(atMiddle(picked, 0.77) / 2600 - 1)).toBeLessThan(0.04);
    expect(figures.map(({ title }) => title)).toContain('Error of the asymptotic form');
  });
});

it('refuses what cannot be done, and names the cure', async () => {
  const made = await record(splitSpread({ shots: 4, channels: 12 }), { planes: [plane(-200)] }, 101);
  await expect(image('migrate', made, { gamma: 2 })).rejects.toThrow(/--wave ps/);
  await expect(image('gamma-scan', made, {}, {})).rejects.toThrow(/--velocity/);
  await expect(image('migrate', made, { offsetBin: 1e-4 })).rejects.toThrow(/--offset-bin/);
  await expect(image('migrate', made, { spacing: 1e-6 })).rejects.toThrow(/spacing/);
});
