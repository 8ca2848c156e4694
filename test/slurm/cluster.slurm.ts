// The built command against real Slurm. `test/slurm/run` starts one, and runs this.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Project } from '../../core/project/project.ts';
import { start } from '../support/command.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const CLI = join(import.meta.dirname, '../../dist/cli.js');
const PATIENCE = { timeout: 120_000, interval: 50 };
const folder = temporaryFolder();
const at = (name: string) => join(folder, name);
// A shell would split or run this name, and Slurm would expand it.
const scratch = at(`it's %j; $(touch run)`);
mkdirSync(scratch);
const { path } = await makeSurvey(folder, 'flat', { shots: 48, samples: 501 });

const SLURM = [
  '--slurm',
  '--slurm-partition',
  'land',
  '--slurm-jobs',
  '2',
  '--slurm-least-seconds',
  '0',
  '--scratch',
  scratch,
];
const EOMAP = ['statics', path, '--method', 'eomap'];
const EOMAP_PASS = [...EOMAP, '--passes', '1'];
// Each of these would hide the jobs from squeue or scancel, or keep sbatch from returning.
const HABITS = { SQUEUE_STATES: 'failed', SQUEUE_PARTITION: 'brief', SCANCEL_STATE: 'suspended', SBATCH_WAIT: '1' };
const eomap = (...words: string[]) =>
  start(process.execPath, [CLI, ...words], { NODE: process.execPath, CLI, FOLDER: folder, ...HABITS });
const queued = () => execFileSync('squeue', ['--noheader'], { encoding: 'utf8' }).trim();

/** A stand-in for the command on the nodes. It finds the real one as "$NODE" "$CLI". */
function onNodes(name: string, script: string) {
  writeFileSync(at(name), `#!/bin/bash\n${script}\n`, { mode: 0o755 });
  return ['--slurm-command', at(name)];
}

afterEach(() => {
  expect(queued()).toBe('');
  expect(readdirSync(scratch)).toEqual([]);
});

test('statics equal the local ones to the bit, though a job is requeued and held', async () => {
  const command = onNodes(
    'requeuing',
    `if [[ $SLURM_ARRAY_TASK_ID == 1 ]] && mkdir "$FOLDER/requeued" 2>/dev/null; then
       echo "$SLURM_ARRAY_JOB_ID"_1 >"$FOLDER/requeued/id"; sleep 100
     fi
     exec "$NODE" "$CLI" "$@"`,
  );
  await eomap(...EOMAP_PASS, '--project', at('local.eomap')).ended;
  const running = eomap(...EOMAP_PASS, '--project', at('slurm.eomap'), ...SLURM, ...command);
  await vi.waitUntil(() => existsSync(at('requeued/id')) && readFileSync(at('requeued/id')).length, PATIENCE);
  const id = readFileSync(at('requeued/id'), 'utf8').trim();
  execFileSync('scontrol', ['requeuehold', id]);
  await vi.waitUntil(() => running.printed.stderr.includes(`scontrol release ${id}`), PATIENCE);
  execFileSync('scontrol', ['release', id]);
  // Slurm holds a requeued job back for two minutes.
  execFileSync('scontrol', ['update', `JobId=${id}`, 'StartTime=now']);
  const { code, stderr } = await running.ended;
  expect([code, stderr]).toEqual([0, expect.not.stringContaining('run again')]);
  using local = Project.open(at('local.eomap'), 'read');
  using remote = Project.open(at('slurm.eomap'), 'read');
  expect(local.iterations.get(1).rmsStatic.source).toBeGreaterThan(0.002);
  expect(remote.iterations.get(1).corrections).toEqual(local.iterations.get(1).corrections);
  expect(remote.iterations.get(1).trust).toEqual(local.iterations.get(1).trust);
});

test('a 3D migration equals the local one, though a job is killed in the middle', async () => {
  const area = await makeSurvey(folder, '3d');
  const migrate = ['migrate', area.path, '--velocity', '2500'];
  const command = onNodes(
    'killing',
    `echo "$SLURM_MEM_PER_NODE" >"$FOLDER/memory"
     if [[ $SLURM_ARRAY_TASK_ID == 0 ]] && mkdir "$FOLDER/killed" 2>/dev/null; then
       "$NODE" "$CLI" "$@" &
       until [[ -e $2/0.output ]]; do sleep 0.005; done
       kill -KILL $!; wait; rm -f "$2/0.done"; kill -KILL $$
     fi
     exec "$NODE" "$CLI" "$@"`,
  );
  await eomap(...migrate, '--out', at('local.sgy')).ended;
  expect(await eomap(...migrate, '--out', at('slurm.sgy'), ...SLURM, ...command).ended).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/Slurm job 0 of "Migrating" .* is run again/),
  });
  expect(Number(readFileSync(at('memory'), 'utf8'))).toBeGreaterThan(512);
  expect(Number(readFileSync(at('memory'), 'utf8'))).toBeLessThan(1000);
  expect(
    readFileSync(at('slurm.sgy'))
      .subarray(3200)
      .equals(readFileSync(at('local.sgy')).subarray(3200)),
  ).toBe(true);
});

test('small steps stay local', async () => {
  const never = onNodes('never', 'exit 1');
  const { code } = await eomap(...EOMAP_PASS, '--out', at('small.csv'), '--slurm', '--scratch', scratch, ...never)
    .ended;
  expect(code).toBe(0);
});

test('cancelling leaves no job in the queue', async () => {
  const running = eomap(
    ...EOMAP_PASS,
    '--out',
    at('none.csv'),
    ...SLURM,
    ...onNodes('slow', 'touch "$FOLDER/started"; sleep 200'),
  );
  await vi.waitUntil(() => existsSync(at('started')), PATIENCE);
  running.child.kill('SIGINT');
  expect(await running.ended).toMatchObject({ code: 130 });
});

test('a job that keeps failing is reported with its log, and a wrong partition by its name', async () => {
  const out = ['--out', at('none.csv'), ...SLURM];
  const failed = await eomap(...EOMAP_PASS, ...out, ...onNodes('broken', 'echo "the disk is on fire"; exit 3')).ended;
  expect(failed).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/failed 3 times\. Its log ends:\s+the disk is on fire/),
  });
  const refused = await eomap(...EOMAP_PASS, ...out, '--slurm-partition', 'sea; ls').ended;
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/sbatch failed: .*sea; ls/) });
});

test('a job that can never start is given up, with its reason', async () => {
  const tooLong = ['--slurm-partition', 'brief', '--slurm-minutes', '5'];
  expect(await eomap(...EOMAP_PASS, '--out', at('none.csv'), ...SLURM, ...tooLong).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/PENDING \(Partition(TimeLimit|Config)\), and can never start/),
  });
});

test('a solve goes on after the process that submitted it has died', async () => {
  const solve = [...EOMAP, '--no-steering', '--passes', '2', '--project'];
  const look = <Seen>(name: string, see: (project: Project) => Seen) => {
    using project = Project.open(at(name), 'read');
    return see(project);
  };
  await eomap(...solve, at('whole.eomap')).ended;
  const running = eomap(...solve, at('cut.eomap'), ...SLURM);
  await vi.waitUntil(
    () => existsSync(at('cut.eomap')) && look('cut.eomap', ({ unfinished }) => unfinished.list().length),
    PATIENCE,
  );
  running.child.kill('SIGKILL');
  await running.ended;
  expect(await eomap('statics', at('cut.eomap'), '--resume', ...SLURM).ended).toMatchObject({ code: 0 });
  const [whole, resumed] = ['whole.eomap', 'cut.eomap'].map((name) =>
    look(name, ({ iterations }) => iterations.get(1)),
  );
  expect(resumed.corrections).toEqual(whole.corrections);
});
