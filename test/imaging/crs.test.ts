import { expect, test } from 'vitest';
import { dot, rms } from '../../core/base/numbers.ts';
import { crsImagingMethod } from '../../core/imaging/crs/crs-method.ts';
import { runImaging } from '../../core/imaging/run.ts';
import { readSectionTraces, type RecordLayout } from '../../core/imaging/section.ts';
import { stack } from '../../core/moveout/stack.ts';
import { constantVelocity } from '../../core/moveout/velocity-field.ts';
import { surveySource } from '../../core/survey/traces/trace-source.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const SPEED = 2500;
const SAMPLES = 251;
const DIP = (20 * Math.PI) / 180;
// In rock of one velocity, R_NIP is the length of the normal ray; R_N is infinite for a plane, and R_NIP for a point.
const plane = { x: 950, y: 0, z: -950, slopeX: Math.tan(DIP), slopeY: 0, velocity: SPEED, amplitude: 1 };
const point = { x: 1050, y: 0, z: -500, velocity: SPEED, amplitude: 1 };
const design = { statics: 0, earth: { planes: [plane], scatterers: [point] } };

async function image(changes: object, parameters: object, agc?: number) {
  const { opened, survey } = await makeSurvey(folder, 'line', { ...design, ...changes });
  const bin = survey.bins.x.findIndex((x) => x >= plane.x);
  return inline(async (job) => {
    // The velocity is 6% off, for the search to mend.
    const options = { velocity: constantVelocity(0.94 * SPEED), agc };
    const result = await runImaging(job, crsImagingMethod, opened, { surfaceVelocity: SPEED, ...parameters }, options);
    const [stacked, coherence, angle, nipRadius, curvature] = [result.image, ...result.attributes!].map((section) =>
      readSectionTraces(section, bin, 1),
    );
    const gathers = result.gathers && { ...result.gathers, samples: readSectionTraces(result.gathers) };
    const keys = Int32Array.of(bin);
    const cmp = await stack(job, surveySource(survey), { by: 'cmp', keys, velocity: constantVelocity(SPEED) });
    return { x: survey.bins.x[bin], stacked, coherence, angle, nipRadius, curvature, gathers, cmp: cmp.samples };
  });
}

const sampleAt = (ray: number) => Math.round((2 * ray) / SPEED / 0.004);

test.each(['initial', 'optimised'])('the %s search finds the attributes of a plane and a point', async (crsSearch) => {
  const found = await image({}, { crsSearch, crsAperture: 130 });
  const toPlane = (-plane.z + (found.x - plane.x) * plane.slopeX) * Math.cos(DIP);
  const toPoint = Math.hypot(found.x - point.x, point.z);
  const [onPlane, onPoint] = [sampleAt(toPlane), sampleAt(toPoint)];
  expect(Math.abs(found.angle[onPlane] - 20)).toBeLessThan(0.5);
  expect(Math.abs(found.nipRadius[onPlane] / toPlane - 1)).toBeLessThan(0.02);
  expect(Math.abs(found.curvature[onPlane])).toBeLessThan(0.15);
  expect(Math.abs(found.angle[onPoint] - (Math.asin((found.x - point.x) / toPoint) * 180) / Math.PI)).toBeLessThan(1.5);
  expect(Math.abs(found.nipRadius[onPoint] / toPoint - 1)).toBeLessThan(0.05);
  expect(Math.abs((found.curvature[onPoint] * toPoint) / 1000 - 1)).toBeLessThan(0.2);
  expect(found.coherence[onPlane]).toBeGreaterThan(0.9);
  expect(found.stacked[onPlane]).toBeGreaterThan(0.8);
});

test('the CRS stack has far less noise than the CMP stack', async () => {
  const { stacked, cmp } = await image({ signalToNoise: 0.7 }, {});
  const quiet = (trace: Float32Array) => rms(trace.subarray(120, 165));
  expect(quiet(stacked)).toBeLessThan(0.65 * quiet(cmp));
  expect(Math.max(...stacked.subarray(165, 195))).toBeGreaterThan(0.75);
});

test('balancing keeps bursts of noise out of the stack', async () => {
  const contrast = async (agc?: number) => {
    const { stacked } = await image({ burstShare: 0.05, signalToNoise: 3 }, { crsSearch: 'initial' }, agc);
    return Math.max(...stacked.subarray(165, 195)) / rms(stacked.subarray(120, 165));
  };
  expect(await contrast(0.5)).toBeGreaterThan(1.5 * (await contrast()));
});

test('a corrected supergather holds many midpoints, all in line', async () => {
  const { gathers } = await image({ earth: { planes: [plane] } }, { keepGathers: true, gatherStep: 1000 });
  const { starts, places } = gathers!.layout as RecordLayout;
  expect(starts).toHaveLength(2);
  expect(new Set(places.source.x.map((x, k) => Math.round(x + places.receiver.x[k]))).size).toBeGreaterThan(6);
  const row = (k: number) => gathers!.samples.subarray(k * SAMPLES, (k + 1) * SAMPLES);
  const likeness = (k: number) => dot(row(k), row(0)) / Math.sqrt(dot(row(k), row(k)) * dot(row(0), row(0)));
  expect(Math.min(...Array.from({ length: starts[1] }, (_, k) => likeness(k)))).toBeGreaterThan(0.95);
});

test('3D surveys and absurd apertures are refused with the reason', async () => {
  const { opened } = await makeSurvey(folder, '3d');
  await expect(inline((job) => runImaging(job, crsImagingMethod, opened, {}, {}))).rejects.toThrow(
    'CRS is for 2D lines',
  );
  await expect(image({}, { crsAperture: 1e6 })).rejects.toThrow('--crs-aperture');
});
