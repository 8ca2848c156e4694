import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dot, rms } from '../../core/base/numbers.ts';
import { eomap, eomapJson } from '../support/command.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const at = (name: string) => join(folder, name);
const [line, truth] = [at('line.sgy'), at('true.csv')];
const SAMPLES = 201;
await eomap(
  'synth',
  '--preset',
  'flat',
  '--shots',
  '20',
  '--channels',
  '40',
  '--samples',
  `${SAMPLES}`,
  '--out',
  line,
  '--truth',
  truth,
);

/** Read from the bytes, and not through the product. */
function tracesIn(path: string) {
  const bytes = readFileSync(path);
  const size = 240 + 4 * SAMPLES;
  return Array.from({ length: (bytes.length - 3600) / size }, (_, trace) => {
    const start = 3600 + trace * size;
    const samples = Array.from({ length: SAMPLES }, (_, k) => bytes.readFloatBE(start + 240 + 4 * k));
    return { x: bytes.readInt32BE(start + 180) / 100, samples };
  });
}
const samplesIn = (path: string) => tracesIn(path).flatMap(({ samples }) => samples);
const likeness = (a: number[], b: number[]) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));

test('picked velocities go through a table into a stack, which statics strengthen', async () => {
  const picked = await eomapJson('velocity', line, '--statics', truth, '--out', at('velocity.csv'));
  expect(picked.coherence).toBeGreaterThan(0.8);
  const [{ times_ms, velocities_m_s }] = picked.functions;
  expect(Math.abs(velocities_m_s.at(-1) / (2000 + 0.6 * times_ms.at(-1)) - 1)).toBeLessThan(0.03);

  await eomap('stack', line, '--velocity', at('velocity.csv'), '--out', at('before.sgy'));
  await eomap('stack', line, '--velocity', at('velocity.csv'), '--statics', truth, '--out', at('after.sgy'));
  const own = await eomapJson('stack', line, '--statics', truth, '--out', at('own.sgy'));
  expect(own).toMatchObject({ velocities_picked: true, traces: 4 * 19 + 40 });
  expect(rms(samplesIn(at('after.sgy')))).toBeGreaterThan(1.5 * rms(samplesIn(at('before.sgy'))));
  expect(likeness(samplesIn(at('own.sgy')), samplesIn(at('after.sgy')))).toBeGreaterThan(0.999);
  const [first, second] = tracesIn(at('own.sgy'));
  expect(second.x - first.x).toBe(12.5);
});

test('crs writes its stack, its attributes and its supergathers', async () => {
  const common = [line, '--statics', truth, '--velocity', '2250'];
  await eomap('crs', ...common, '--crs-search', 'initial', '--out', at('crs.sgy'), '--gathers', at('gathers.sgy'));
  await eomap('stack', line, '--statics', truth, '--out', at('cmp.sgy'));
  const middle = (name: string) => tracesIn(at(name))[58].samples;
  expect(likeness(middle('crs.sgy'), middle('cmp.sgy'))).toBeGreaterThan(0.9);
  expect(Math.max(...middle('crs-coherence.sgy'))).toBeGreaterThan(0.9);
  expect(rms(middle('crs-emergence-angle.sgy').slice(50, 160))).toBeLessThan(2);
  expect(tracesIn(at('gathers.sgy')).length).toBeGreaterThan(300);
});

test('bad requests are refused, and write nothing', async () => {
  const noise = await makeSurvey(folder, 'noise');
  const out = ['--out', at('refused')];
  await expect(eomap('velocity', noise.path, ...out)).rejects.toThrow('No velocities could be picked');
  await expect(eomap('stack', noise.path, ...out)).rejects.toThrow('No velocities could be picked');
  await expect(eomap('velocity', line, '--min-velocity', '3000', '--max-velocity', '2000', ...out)).rejects.toThrow(
    'must be below',
  );
  await expect(eomap('stack', line, '--velocity', '2250', '--out', line)).rejects.toThrow('overwrite');
  expect(existsSync(at('refused'))).toBe(false);
});
