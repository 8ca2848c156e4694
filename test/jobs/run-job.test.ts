import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CancelledError, InputError } from '../../core/base/errors.ts';
import { defineTask, runTask, spans } from '../../core/base/job.ts';
import { inlinePool, type Pool } from '../../core/jobs/pool.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { probeTask } from '../../core/statics/probe/probe.ts';
import { solveStatics } from '../../core/statics/solve-statics.ts';
import { surveySource } from '../../core/survey/traces/trace-source.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const { survey } = await makeSurvey(folder, 'line');
const double = defineTask('double', (value: number) => 2 * value);

test('spans cover everything once, in near-equal parts', () => {
  expect(spans(10, 4).map(({ first, count }) => [first, count])).toEqual([
    [0, 3],
    [3, 3],
    [6, 4],
  ]);
  expect(spans(0, 4)).toEqual([]);
});

test('results are taken in the order of the inputs, however they finish, and progress only rises', async () => {
  const slowFirst: Pool = {
    ...inlinePool,
    threads: 2,
    run: (task, input) => new Promise((resolve) => setTimeout(() => resolve(task.run(input)), 30 - 10 * Number(input))),
  };
  const [taken, fractions]: number[][] = [[], []];
  await runJob({ pool: slowFirst, onProgress: ({ fraction }) => fractions.push(fraction) }, async (job) => {
    await job.part(0.5, 1).each('Doubling', double, [0, 1], (value) => taken.push(value));
    await job.part(0, 0.5).each('Doubling', double, [2], (value) => taken.push(value));
  });
  expect(taken).toEqual([0, 2, 4]);
  expect(fractions).toEqual([0.5, 0.75, 1, 1, 1]);
});

test('a local job keeps its tasks from the cluster', async () => {
  const [taken, double] = [[] as number[], defineTask('double', (value: number) => 2 * value)];
  const options = { pool: inlinePool, slurm: true, slurmLeastSeconds: 0, scratch: folder };
  await runJob(options, (job) =>
    job
      .local()
      .part(0, 1)
      .each('Doubling', double, [1, 2, 3], (value) => taken.push(value)),
  );
  expect(taken).toEqual([2, 4, 6]);
});

test('a fault of the input keeps its kind and message on its way back from a worker', async () => {
  const moved = { ...survey, files: survey.files.map((file) => ({ ...file, path: join(folder, 'gone.sgy') })) };
  const failure = await runJob({ threads: 1 }, (job) =>
    runTask(job, 'Reading', probeTask, { source: surveySource(moved), given: {} }),
  ).catch((error) => error);
  expect(failure).toBeInstanceOf(InputError);
  expect(failure.message).toMatch(/gone\.sgy/);
});

test('cancelling stops a solve in workers, and removes its scratch files', async () => {
  const scratch = join(folder, 'cancelled');
  mkdirSync(scratch);
  const controller = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0.2 && controller.abort();
  const solving = runJob({ threads: 2, scratch, signal: controller.signal, onProgress }, (job) => {
    expect(existsSync(job.scratchFile(100))).toBe(true);
    return solveStatics(job, survey);
  });
  await expect(solving).rejects.toBeInstanceOf(CancelledError);
  expect(readdirSync(scratch)).toEqual([]);
});

test("warns of scratch that will not fit, and clears a dead process's but not a living one's", async () => {
  const scratch = join(folder, 'shared');
  const [dead, living] = [2 ** 30, process.ppid].map((id) => `eomap-scratch-${hostname()}-${id}-abcdef`);
  for (const name of [dead, living]) mkdirSync(join(scratch, name), { recursive: true });
  const warnings: string[] = [];
  await runJob({ pool: inlinePool, scratch, onWarning: (text) => warnings.push(text) }, async (job) =>
    job.scratchFile(1e18),
  );
  expect(warnings).toEqual([expect.stringMatching(/needs .* of scratch space.*--scratch/)]);
  expect(readdirSync(scratch)).toEqual([living]);
});

test('the memory bound limits the threads, and says so', async () => {
  const warnings: string[] = [];
  const options = { threads: 8, memory: '512MB', onWarning: (text: string) => warnings.push(text) };
  expect(await runJob(options, async (job) => job.threads)).toBe(1);
  expect(warnings).toEqual([expect.stringMatching(/Raise --memory/)]);
  await expect(runJob({ memory: 'plenty' }, async () => 0)).rejects.toThrow(/--memory/);
});
