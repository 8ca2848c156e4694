import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Job } from '../../core/base/job.ts';
import { createPool, type Pool } from '../../core/jobs/pool.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import type { OpenedSurvey } from '../../core/survey/opened-survey.ts';

/** Seconds that one call takes. */
export async function timed<Result>(work: () => Result | Promise<Result>) {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

/** Seconds of processor time that one call takes. Other programs change it less than they do the clock's. */
export async function cpuSeconds<Result>(work: () => Result | Promise<Result>) {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return { result, seconds: (user + system) / 1e6 };
}

/** The shortest of several runs, in seconds. The first run also warms the compiler and the file cache. */
export async function bestOf(runs: number, work: () => unknown) {
  let best = Infinity;
  for (let run = 0; run < runs; run++) best = Math.min(best, (await timed(work)).seconds);
  return best;
}

/** Prints how long an import and a solve on two threads have fewer than two tasks to run. */
export async function printSerialShares(
  path: string,
  name: string,
  solve: (job: Job, opened: OpenedSurvey) => Promise<unknown>,
) {
  const workers = createPool(2);
  let [waiting, since, serial] = [0, 0, 0];
  const count = (change: number) => {
    if (waiting < 2) serial += (performance.now() - since) / 1000;
    [waiting, since] = [waiting + change, performance.now()];
  };
  const pool: Pool = {
    ...workers,
    run(task, input, signal) {
      count(1);
      return workers.run(task, input, signal).finally(() => count(-1));
    },
  };
  const rows: (string | number)[][] = [];
  const step = async <Result>(label: string, work: (job: Job) => Promise<Result>) => {
    [since, serial] = [performance.now(), 0];
    const { result, seconds } = await timed(() => runJob({ pool }, work));
    count(0);
    rows.push([label, seconds, serial, serial / seconds]);
    return result;
  };
  const opened = await step('Import', (job) => openSurvey(job, [path]));
  await step(name, (job) => solve(job, opened));
  await workers.close();
  printTable(
    'Time during which only one thread has work',
    ['Step', 'Seconds', 'On one thread', 'Share (target 0.03)'],
    rows,
  );
}

export function printTable(title: string, header: string[], rows: (string | number)[][]) {
  const show = (cell: string | number) => (typeof cell === 'string' ? cell : String(Number(cell.toPrecision(3))));
  const line = (cells: (string | number)[]) => `| ${cells.map(show).join(' | ')} |`;
  console.log(['', `### ${title}`, '', line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'));
}

/** Gives `work` a folder for its surveys, and deletes it afterwards. */
export async function inFolder<Result>(work: (folder: string) => Promise<Result>) {
  const folder = mkdtempSync(join(tmpdir(), 'eomap-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * A module for `--import`, which writes the process's peak resident memory in kB to a file or descriptor as it exits.
 */
export function memoryReporter(target: string | number) {
  return `data:text/javascript,${encodeURIComponent(
    `import { writeFileSync } from 'node:fs'; import { isMainThread } from 'node:worker_threads';
     if (isMainThread) process.on('exit', () => writeFileSync(${JSON.stringify(target)}, String(process.resourceUsage().maxRSS)));`,
  )}`;
}

/** Runs the built command as a user would, and gives the whole process's time and peak resident memory. */
export async function runCommand(...words: string[]) {
  const launcher = join(import.meta.dirname, '../../cli/eomap.js');
  const output = ['', '', '', ''];
  const { result: code, seconds } = await timed(() => {
    const child = spawn(process.execPath, ['--import', memoryReporter(3), launcher, ...words], {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    });
    child.stdio.forEach((stream, k) => stream?.on('data', (bytes) => (output[k] += bytes)));
    return new Promise((resolve) => child.on('close', resolve));
  });
  if (code !== 0) throw new Error(`eomap ${words.join(' ')} failed: ${output[2]}`);
  return { seconds, megabytes: Number(output[3]) / 1024, stdout: output[1] };
}
