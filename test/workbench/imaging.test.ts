import { cpSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { inlinePool } from '../../core/jobs/pool.ts';
import { createClient } from '../../core/workbench/service/client.ts';
import { serviceExchange } from '../../core/workbench/service/exchange.ts';
import { createWorkbench } from '../../core/workbench/workbench.ts';
import { focusAt } from '../imaging/pictures.ts';
import { smallHill, SMALL_HILL_POINT } from '../imaging/scenes.ts';
import { eomapJson } from '../support/command.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const hill = await smallHill(folder);

async function withProject(name: string, survey = hill.path) {
  const workbench = createWorkbench({ home: join(folder, 'home'), pool: inlinePool });
  onTestFinished(() => workbench.close());
  const client = createClient(serviceExchange(workbench));
  const call = client.call.bind(client);
  mkdirSync(join(folder, name));
  const path = join(folder, name, 'line.eomap');
  await call('createProject', { path, paths: [survey] });
  const image = (method: string, parameters = {}, iteration = 0) =>
    call('runImaging', { method, iteration, parameters: { velocity: 3000, ...parameters } });
  const slice = (run: number, kind: 'inline' | 'crossline' | 'gather' = 'inline', index = 0, section = 0) =>
    call('imagingSlice', { run, section, kind, index });
  return { call, path, image, slice };
}

test('elevation statics become an iteration, and migration does not count them twice', async () => {
  const { call, image, slice } = await withProject('statics');
  const { madeIteration } = await call('imagingRun', { run: await image('elevation', { datum: 45 }) });
  const { corrections } = await call('iteration', { id: madeIteration! });
  expect(corrections.statics.receiver[0]).toBeCloseTo((45 - 10) / 3000, 6);
  const { axis, x, samples } = await slice(await image('migrate', { datum: 60 }, madeIteration));
  const spot = { x: SMALL_HILL_POINT.x, down: (2 * 360) / 3000 };
  expect(Math.abs(focusAt({ axis, x, samples }, spot, spot, spot).down - spot.down)).toBeLessThan(0.005);
});

test("a command's run is kept, moves with the project, and is missed when its cache is gone", async () => {
  const { call, path, slice } = await withProject('kept');
  await call('closeProject', {});
  const { run } = await eomapJson('partial', path, '--velocity', '3000', '--keep-gathers');
  cpSync(join(folder, 'kept'), join(folder, 'moved'), { recursive: true });
  rmSync(`${path}-cache`, { recursive: true });

  await call('openProject', { path: join(folder, 'moved', 'line.eomap') });
  const { sections } = await call('imagingRun', { run });
  expect(sections.map(({ slices }) => slices)).toEqual([{ inline: 1 }, { gather: 81 }]);
  expect((await slice(run, 'gather', 30, 1)).samples.some((value) => value > 0.5)).toBe(true);
  await expect(slice(run, 'gather', 81, 1)).rejects.toThrow('has no gather 82');
  await expect(call('exportImaging', { run, section: 0, path: hill.path })).rejects.toThrow('overwrite the input');
  await call('removeImagingRun', { run });
  expect(readdirSync(join(folder, 'moved', 'line.eomap-cache'))).toEqual([]);

  await call('openProject', { path });
  await expect(slice(run)).rejects.toThrow('Run it again');
});

test('a wrong parameter leaves no run', async () => {
  const { call, image } = await withProject('wrong');
  await expect(image('datum', { maxAngle: 120 })).rejects.toThrow('--max-angle');
  await expect(image('datum', { datun: 0 })).rejects.toThrow('datun');
  expect(await call('imagingRuns', {})).toEqual([]);
});

test('the inlines and crosslines of a volume meet in the same traces', async () => {
  const { image, slice } = await withProject(
    'volume',
    (await makeSurvey(folder, '3d', { shots: 16, samples: 101 })).path,
  );
  const run = await image('elevation');
  const [inline, crossline] = [await slice(run, 'inline', 9), await slice(run, 'crossline', 12)];
  const { samples } = inline.axis;
  const trace = inline.samples.subarray(12 * samples, 13 * samples);
  expect(trace.some((value) => value !== 0)).toBe(true);
  expect(crossline.samples.subarray(9 * samples, 10 * samples)).toEqual(trace);
  expect([crossline.x[9], crossline.y[9]]).toEqual([inline.x[12], inline.y[12]]);
});
