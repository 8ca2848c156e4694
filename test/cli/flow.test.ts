import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dot, extent, interpolate, mean, rms } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { possibleVelocities } from '../../core/flow-design/ground.ts';
import { decodeCards } from '../../core/formats/segy/text-header.ts';
import { openProject, openSurvey } from '../../core/library.ts';
import { pickVelocities } from '../../core/moveout/pick-velocities.ts';
import { enabledSteps, type Flow } from '../../core/processing/flow.ts';
import { Project } from '../../core/project/project.ts';
import { surveySource } from '../../core/survey/traces/trace-source.ts';
import { rawLine } from '../near-surface/support.ts';
import { eomap, eomapJson } from '../support/command.ts';
import { inline, temporaryFolder } from '../support/job.ts';

const folder = temporaryFolder();
const at = (name: string) => join(folder, name);
const SIZE = { shots: 24, samples: 226 };
const made = await rawLine(folder, SIZE);
const project = at('line.eomap');
const solved = await eomapJson(
  'solve',
  made.path,
  '--project',
  project,
  '--out',
  at('statics.csv'),
  '--floating',
  '--smoothing',
  '400',
);
const namesOf = (flow: Flow) => enabledSteps(flow).map(({ step }) => step);
const gain = at('gain.yaml');
writeFileSync(gain, '- step: spreading\n  power: 1\n');

/** A big-endian IEEE file, read without the product. */
function segy(name: string) {
  const bytes = readFileSync(at(name));
  const length = bytes.readUInt16BE(3220);
  const starts = Array.from(
    { length: (bytes.length - 3600) / (240 + 4 * length) },
    (_, k) => 3600 + k * (240 + 4 * length),
  );
  const traces = starts.map((start) => Float32Array.from({ length }, (_, k) => bytes.readFloatBE(start + 240 + 4 * k)));
  const words = (byte: number, size: number) => starts.map((start) => bytes.readIntBE(start + byte - 1, size));
  return {
    text: decodeCards(bytes.subarray(0, 3200))
      .map((card) => card.slice(4))
      .join(' '),
    traces,
    all: traces.flatMap((samples) => [...samples]),
    words,
  };
}

async function stackOf(...words: string[]) {
  const { stderr } = await eomap('stack', ...words, '--out', at('stack.sgy'));
  return { ...segy('stack.sgy'), stderr };
}

const likeness = (a: number[], b: number[]) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));

/** The line, with each sample changed. */
function altered(name: string, change: (value: number, time: number, trace: number) => number) {
  const bytes = readFileSync(made.path);
  const { samples, interval } = made.survey.time;
  for (let trace = 0; trace < made.survey.traceCount; trace++) {
    for (let k = 0, byte = 3840 + trace * (240 + 4 * samples); k < samples; k++, byte += 4)
      bytes.writeFloatBE(change(bytes.readFloatBE(byte), k * interval, trace), byte);
  }
  writeFileSync(at(name), bytes);
  return at(name);
}

test('a solve designs a flow, gives a reason for every step, and keeps no step that has nothing to do', () => {
  expect(solved.flow.origin).toBe('designed');
  expect(namesOf(solved.flow)).toContain('top-mute');
  for (const idle of ['hum', 'spikes', 'bursts']) expect(namesOf(solved.flow)).not.toContain(idle);
  for (const { enabled, reason } of solved.flow.steps)
    expect(/less clear on [\d,]+ held-out traces/.test(reason)).toBe(enabled);
});

test('the design finds hum, at the right frequency', async () => {
  const level = rms(segy(made.path.slice(folder.length)).traces.map((samples) => rms(samples.subarray(150))));
  const path = altered(
    'hum.sgy',
    (value, time, trace) => value + 2 * level * Math.sin(120 * Math.PI * time + trace ** 2),
  );
  const { flow } = await eomapJson('flow', path, '--statics', at('statics.csv'));
  expect(enabledSteps(flow).find(({ step }) => step === 'hum')?.values).toMatchObject({ frequency: 60 });
});

test('records with no reflections get no steps, and are told so', async () => {
  const random = createRandom(1);
  const { stdout } = await eomap(
    'flow',
    altered('noise.sgy', () => random.normal()),
  );
  expect(stdout).toMatch(/The flow has no steps.\n.*No reflections stand out/);
});

test('the stack through the flow is far more like that of the reflections alone', async () => {
  const alone = await rawLine(folder, { ...SIZE, groundRoll: undefined, airWave: undefined });
  const { flow } = await eomapJson('flow', project, '--out', at('flow.yaml'));
  // The same wavelet and gain, with nothing to mute.
  const shaping = flow.steps.filter(({ step }: { step: string }) => !/mute|roll|velocity/.test(step));
  writeFileSync(
    at('shaping.yaml'),
    JSON.stringify(shaping.map(({ step, enabled, values }: Flow['steps'][number]) => ({ step, enabled, ...values }))),
  );
  await eomap('velocity', project, '--out', at('velocity.csv'));
  const shared = ['--statics', at('statics.csv'), '--velocity', at('velocity.csv')];
  const wanted = (await stackOf(alone.path, ...shared, '--flow', at('shaping.yaml'))).all;
  const [processed, raw] = [await stackOf(project), await stackOf(project, '--flow', 'none')];
  expect(likeness(processed.all, wanted)).toBeGreaterThan(0.7);
  expect(likeness(raw.all, wanted)).toBeLessThan(0.4);
  // The file does the same to the bare survey, whose first breaks are then picked for its mute.
  expect(likeness((await stackOf(made.path, ...shared, '--flow', at('flow.yaml'))).all, processed.all)).toBeGreaterThan(
    0.995,
  );
});

test('a bare file is stacked as it is, with a hint that it looks raw', async () => {
  const [bare, none] = [
    await stackOf(made.path, '--velocity', '2500'),
    await stackOf(made.path, '--velocity', '2500', '--flow', 'none'),
  ];
  expect(bare.stderr).toContain('look raw');
  expect(none.stderr).toBe('');
  expect(bare.all).toEqual(none.all);
  expect((await stackOf(project)).stderr).toBe('');
});

test('apply writes processed gathers only when asked, and says so in the header', async () => {
  await eomap('apply', project, '--iteration', '0', '--out', at('plain.sgy'));
  await eomap('apply', project, '--iteration', '0', '--flow', gain, '--out', at('gained.sgy'));
  const [plain, gained] = [segy('plain.sgy'), segy('gained.sgy')];
  const wanted = Array.from(plain.traces[7], (value, k) => value * k * made.survey.time.interval);
  expect(rms(wanted.map((value, k) => gained.traces[7][k] - value))).toBeLessThan(1e-4 * rms(wanted));
  expect([plain, gained].map(({ text }) => text.includes('Flow 1: spreading, power 1.'))).toEqual([false, true]);
  await expect(eomap('apply', project, '--flow', gain, '--headers-only', '--out', at('x.sgy'))).rejects.toThrow(
    'cannot apply a flow',
  );
  await expect(eomap('apply', project, '--flow', gain, '--out', gain)).rejects.toThrow(/gain.yaml/);
});

test('a stack names its datum, velocity, iteration and flow, and moves from a floating datum to a flat one', async () => {
  const [floating, flat] = [await stackOf(project), await stackOf(project, '--datum', '470')];
  const velocity = solved.replacement_velocity_m_per_s;
  expect(floating.text).toMatch(
    /Floating datum.*Replacement velocity.*iteration 2 \(Total statics\) of line.eomap.*Flow \d: top-mute/,
  );
  expect(flat.text).toContain('Flat datum at 470 m');
  expect([flat.words(53, 4), flat.words(93, 2)].map((values) => [...new Set(values)])).toEqual([
    [47_000],
    [Math.round(velocity)],
  ]);
  const elevations = floating.words(53, 4).map((word) => word / 100);
  expect(extent(elevations)[1] - extent(elevations)[0]).toBeGreaterThan(3);
  for (const trace of [30, 60, 90]) {
    const shift = (2 * (470 - elevations[trace])) / velocity / made.survey.time.interval;
    const [before, after] = [floating.traces[trace], flat.traces[trace]];
    const centre = (samples: Float32Array) =>
      dot(
        samples.map((value) => value ** 2),
        [...samples.keys()],
      ) / dot(samples, samples);
    expect(centre(after) - centre(before)).toBeCloseTo(shift, 0.7);
  }
  await expect(stackOf(made.path, '--datum', '470')).rejects.toThrow('these have none');
});

test('picks that were made under other statics are marked so', async () => {
  await eomap('velocity', project, '--iteration', '0', '--out', at('early.csv'));
  await eomap('velocity', project, '--out', at('late.csv'));
  expect((await stackOf(project, '--velocity', at('early.csv'))).stderr).toMatch(
    /early.csv were picked under other statics/,
  );
  expect((await stackOf(project, '--velocity', at('late.csv'))).stderr).toBe('');
});

test('automatic picks are possible under the model, even with the ground roll left in', async () => {
  using opened = Project.open(project, 'read');
  const { corrections, nearSurface } = opened.iterations.get(1);
  const limits = possibleVelocities(made.survey, nearSurface!);
  const [truth] = made.velocity;
  truth.times.forEach((time, k) => {
    expect(truth.velocities[k]).toBeGreaterThan(interpolate(limits.times, limits.slowest, time));
    expect(truth.velocities[k]).toBeLessThan(interpolate(limits.times, limits.fastest, time));
  });
  const source = surveySource(made.survey, corrections);
  const slow = { ...limits, fastest: limits.times.map(() => 0.8 * truth.velocities[0]) };
  const picksWith = async (possible: typeof limits) =>
    (await inline((job) => pickVelocities(job, { ...source, possibleVelocities: possible }))).functions.flatMap(
      ({ velocities }) => velocities,
    );
  expect(extent(await picksWith(limits))[0]).toBeGreaterThan(limits.slowest[0]);
  expect(mean(await picksWith(limits))).toBeGreaterThan(truth.velocities[0]);
  expect(extent(await picksWith(slow))[1]).toBeLessThan(truth.velocities[0]);
});

test("a flow of one's own is saved, and stays through solves, images and the report until another is asked for", async () => {
  const own = at('own.eomap');
  copyFileSync(project, own);
  const { iteration } = await eomapJson('flow', own, '--flow', gain, '--save');
  expect(namesOf((await eomapJson('solve', own, '--from', String(iteration))).flow)).toEqual(['spreading']);
  await eomap('migrate', own, '--velocity', '2500', '--agc', '200', '--out', at('image.sgy'));
  expect(segy('image.sgy').text).toMatch(
    /Statics: iteration 4.*Flow 1: spreading, power 1\. Flow 2: agc, .*window 200 ms/,
  );
  await eomap('report', own, '--out', at('report.html'));
  expect(readFileSync(at('report.html'), 'utf8')).toMatch(
    /Processing flow[^]*Spreading[^]*Rms velocity[^]*Time migration \(imaging run 1\)/,
  );
  expect((await eomapJson('solve', own, '--from', 'latest', '--flow', 'auto', '--no-residual')).flow.origin).toBe(
    'designed',
  );
});

test('a wrong flow is refused before a project is made', async () => {
  writeFileSync(at('wrong.yaml'), '- step: agc\n');
  await expect(eomap('solve', made.path, '--project', at('never.eomap'), '--flow', at('wrong.yaml'))).rejects.toThrow(
    'step 1 (agc), window',
  );
  expect(() => readFileSync(at('never.eomap'))).toThrow('ENOENT');
});

test('the library gives, takes, saves and writes flows', async () => {
  const steps = [{ step: 'spreading', values: { power: 1 } }];
  const statics = await (await openSurvey(made.path)).solveAll({ flow: { steps }, residual: false });
  expect(statics.flow).toEqual({ origin: 'user', steps: [{ ...steps[0], enabled: true }] });
  await statics.writeFlow(at('library.yaml'));
  await statics.writeProcessed(at('library.sgy'));
  expect(segy('library.sgy').text).toContain('Flow 1: spreading');
  copyFileSync(project, at('library.eomap'));
  using opened = await openProject(at('library.eomap'));
  expect(opened.statics().flow).toEqual(solved.flow);
  expect((await opened.statics().withFlow(at('library.yaml'))).flow).toEqual(statics.flow);
  await expect(opened.statics().image('migrate', { flow: { steps: [{ step: 'agc' }] } })).rejects.toThrow(
    'step 1 (agc), window',
  );
});
