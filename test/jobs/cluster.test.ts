// What is slow or impossible to provoke in real Slurm, against a stand-in for its three commands.
import { mkdtempSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { InputError } from '../../core/base/errors.ts';
import { createFloatBuffer } from '../../core/base/float-buffer.ts';
import { inlinePool } from '../../core/jobs/pool.ts';
import { resourceParameters } from '../../core/jobs/resources.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { runBatch } from '../../core/jobs/slurm/batch.ts';
import { Cluster } from '../../core/jobs/slurm/cluster.ts';
import { storeTask } from '../../core/processing/store.ts';
import { surveySource } from '../../core/survey/traces/trace-source.ts';
import { createStore } from '../../core/survey/traces/trace-store.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const { survey } = await makeSurvey(folder, 'flat', { shots: 4, channels: 12, samples: 101 });
const source = surveySource(survey);
const store = await inline(async (job) => createStore(job, survey, source.traces, source.time));
const inputsFor = (backing) =>
  [0, 1, 2, 3].map((k) => ({ source, store: { ...store, backing }, traces: source.traces.slice(12 * k, 12 * k + 12) }));
inputsFor(store.backing).forEach((input) => storeTask.run(input));
const wanted = Buffer.from(new Float32Array(store.backing as Float32Array).buffer);

const TIME_OUT = 'sbatch: error: Batch job submission failed: Socket timed out on send/recv operation';
const policy = (limit: string) =>
  `sbatch: error: ${limit}\nsbatch: error: Batch job submission failed: Job violates accounting/QOS policy ` +
  "(job submit limit, user's size and/or time limits)";
const fail = (message: string) => {
  throw new InputError(message);
};

afterEach(() => vi.unstubAllEnvs());

/** Four batches that fill one file. Each look at the queue runs its first job, unless `reason` keeps that waiting. */
function standIn({ sbatch = (accept, _flags) => accept(), squeue = () => {}, reason = () => '', ...resources } = {}) {
  const scratch = mkdtempSync(join(folder, 'scratch-'));
  const file = join(scratch, 'store');
  writeFileSync(file, '');
  truncateSync(file, wanted.length);
  const slurm = { queue: [] as number[], accepted: [] as number[], calls: [] as string[][], warnings: [] as string[] };
  const run = async (program, words) => {
    slurm.calls.push([program, ...words]);
    const flags = Object.fromEntries(words.map((word) => word.split('=')));
    if (program === 'scancel') slurm.queue = [];
    if (program === 'sbatch') {
      const batches = flags['--array'].split(',').map(Number);
      sbatch(() => [slurm.queue, slurm.accepted].forEach((list) => list.push(...batches)), { ...flags, batches });
    }
    if (program !== 'squeue') return '';
    const why = reason();
    if (!why && slurm.queue.length > 0) {
      const before = readFileSync(file);
      await inline((job) => runBatch(job, join(scratch, 'step-0'), slurm.queue[0]));
      slurm.queue.shift();
      expect(readFileSync(file).equals(before), 'a node leaves the shared file alone').toBe(true);
    }
    squeue();
    return ['CLUSTER: north', ...slurm.queue.map((k) => `${k}|7_${k}|PENDING|${why || 'Resources'}`)].join('\n');
  };
  const connection = {
    run,
    pace: { watch: 1, least: 1, most: 1 },
    patience: { pending: 0, held: 0.1, stalled: resources.stalled ?? 60 },
  };
  const checked = resourceParameters.parse({ slurmJobs: 4, ...resources });
  const warn = (message) => slurm.warnings.push(message);
  const cluster = new Cluster(checked, () => scratch, new AbortController().signal, warn, connection);
  const notes = new Set();
  const order = { label: 'Storing', task: storeTask, take: () => {}, report: (_, note) => notes.add(note) };
  const ended = cluster.each({ ...order, inputs: resources.inputs ?? inputsFor(file) });
  const succeeds = async () => {
    await ended;
    expect(readFileSync(file).equals(wanted)).toBe(true);
    expect(slurm.accepted.toSorted((a, b) => a - b)).toEqual([0, 1, 2, 3]);
  };
  return Object.assign(slurm, { ended, succeeds, notes });
}

test('only the submitter writes to a file that tasks share, and the state of the jobs is shown', async () => {
  const slurm = standIn();
  await slurm.succeeds();
  expect(slurm.notes).toContain('Slurm: 3 pending (Resources)');
});

test.each([true, false])('an sbatch that times out runs each batch once, if it was heard: %s', async (wasHeard) => {
  let calls = 0;
  await standIn({
    sbatch(accept) {
      if (wasHeard || calls > 0) accept();
      if (calls++ === 0) fail(TIME_OUT);
    },
  }).succeeds();
});

test('an array that was accepted despite a time-out is cancelled when the step is given up', async () => {
  const slurm = standIn({ sbatch: (accept) => fail((accept(), TIME_OUT)), stalled: 0 });
  await expect(slurm.ended).rejects.toThrow(/no headway.*timed out/);
  expect([slurm.accepted.length, slurm.queue]).toEqual([4, []]);
});

test('a submit limit lets the batches through a few at a time, and any other limit stops the step', async () => {
  let queued = () => 0;
  const slurm = standIn({
    sbatch: (accept, { batches }) =>
      queued() + batches.length > 1 ? fail(policy('QOSMaxSubmitJobPerUserLimit')) : accept(),
  });
  queued = () => slurm.queue.length;
  await slurm.succeeds();
  const refused = standIn({ sbatch: () => fail(policy('QOSMaxWallDurationPerJobLimit')) });
  await expect(refused.ended).rejects.toThrow(/WallDuration/);
  expect(refused.calls).toHaveLength(1);
});

test('a controller that is silent for a while costs nothing', async () => {
  let looks = 0;
  const slurm = standIn({
    reason: () => (looks < 25 ? 'Priority' : ''),
    squeue: () => looks++ < 25 && fail('squeue failed: Unable to contact slurm controller (connect failure)'),
  });
  await slurm.succeeds();
  expect(slurm.warnings.filter((warning) => warning.includes('does not answer'))).toHaveLength(1);
});

test.each([
  ['JobHeldAdmin', /7_0 .* is PENDING \(JobHeldAdmin\), and was not released/],
  ['launch failed requeued held', /was not released/],
  ['QOSMaxCpuPerJobLimit', /can never start/],
  ['InvalidAccount', /can never start/],
])('a job that waits for %s is given up and cancelled', async (why, message) => {
  const slurm = standIn({ reason: () => why });
  await expect(slurm.ended).rejects.toThrow(message);
  expect(slurm.queue).toEqual([]);
});

test.each([
  ['QOSMaxJobsPerUserLimit', 'land'],
  ['ReqNodeNotAvail, Reserved for maintenance', 'land'],
  ['PartitionTimeLimit', 'land,brief'],
])('a job that waits for %s in %s is awaited, and the user is told', async (why, slurmPartition) => {
  let looks = 0;
  const slurm = standIn({ reason: () => (looks++ < 3 ? why : ''), slurmPartition });
  await slurm.succeeds();
  expect(slurm.warnings).toContain(`"Storing" is waiting for Slurm: 4 pending (${why}).`);
});

test('jobs are looked for and cancelled on the cluster that they were sent to', async () => {
  vi.stubEnv('SBATCH_CLUSTERS', 'north');
  const slurm = standIn();
  await slurm.succeeds();
  expect(new Set(slurm.calls.map(([program, first]) => `${program} ${first}`))).toEqual(
    new Set(['sbatch', 'squeue', 'scancel'].map((program) => `${program} --clusters=north`)),
  );
});

test('memory is asked for, unless Slurm has none to share out and the user named none', async () => {
  const sbatch = (accept, flags) =>
    flags['--mem'] ? fail('sbatch: error: Memory specification can not be satisfied') : accept();
  const slurm = standIn({ sbatch });
  await slurm.succeeds();
  expect(slurm.warnings[0]).toMatch(/no node with 579 MB/);
  await expect(standIn({ sbatch, slurmMemory: '4GB' }).ended).rejects.toThrow(/Memory specification/);
});

test("on a cluster a large store is a file, whatever the submitter's memory", async () => {
  const kindOf = (slurm: boolean) =>
    runJob({ pool: inlinePool, memory: '64GB', slurm, scratch: folder }, async (job) => {
      return typeof createFloatBuffer(job, 2 ** 24, 0.2);
    });
  expect([await kindOf(false), await kindOf(true)]).toEqual(['object', 'string']);
});
