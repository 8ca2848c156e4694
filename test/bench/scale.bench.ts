// auto on 3D surveys of one spread and two sizes. It needs 7 GB of disk, and a few minutes.
import { createPool, type Pool } from '../../core/jobs/pool.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { presetDesign } from '../../core/modelling/presets.ts';
import { solveStatics } from '../../core/statics/solve.ts';
import { openSurvey } from '../../core/survey/open-survey.ts';
import { inFolder, printTable, timed } from './measure.ts';
import { surveyToSolve } from './whole-solve.ts';

const SPREAD = { channels: 576, samples: 1000 };

/** The share of a solve's time during which fewer than two tasks are there to be run. */
async function serialShare(path: string) {
  const workers = createPool(2);
  let [waiting, since, serial] = [0, 0, 0];
  const count = (change: number) => {
    if (waiting < 2) serial += performance.now() - since;
    [waiting, since] = [waiting + change, performance.now()];
  };
  const pool: Pool = {
    ...workers,
    run(task, input, signal) {
      count(1);
      return workers.run(task, input, signal).finally(() => count(-1));
    },
  };
  since = performance.now();
  const { seconds } = await timed(() =>
    runJob({ pool }, async (job) => solveStatics(job, (await openSurvey(job, [path])).survey)),
  );
  count(0);
  await workers.close();
  return serial / 1000 / seconds;
}

function solveLarge() {
  return inFolder(async (folder) => {
    const { traces, path, solve } = await surveyToSolve(folder, presetDesign('3d', { shots: 1764, ...SPREAD }));
    return { traces, threads: 2, ...(await solve('--threads', '2')), serial: await serialShare(path) };
  });
}

function solveWith(shots: number, threadCounts: number[]) {
  return inFolder(async (folder) => {
    const { traces, solve } = await surveyToSolve(folder, presetDesign('3d', { shots, ...SPREAD }));
    const runs = [];
    for (const threads of threadCounts) runs.push({ traces, threads, ...(await solve('--threads', `${threads}`)) });
    return runs;
  });
}

/** Two separate one-thread solves at once share nothing but the machine, so they show the most that threads can gain. */
function secondsSideBySide(shots: number) {
  return inFolder(async (folder) => {
    const { solve } = await surveyToSolve(folder, presetDesign('3d', { shots, ...SPREAD }));
    const pairs = [];
    for (let run = 0; run < 3; run++) {
      const [a, b] = await Promise.all([solve('--threads', '1'), solve('--threads', '1')]);
      pairs.push((a.seconds + b.seconds) / 2);
    }
    return Math.min(...pairs);
  });
}

export async function run() {
  const runs = (await solveWith(175, [1, 2, 1, 2, 1, 2])).sort((a, b) => a.seconds - b.seconds);
  const [single, small] = [1, 2].map((threads) => runs.find((run) => run.threads === threads)!);
  const paired = await secondsSideBySide(175);
  const large = await solveLarge();
  printTable(
    'auto on 3D surveys of 1,000 samples, whole process, default memory bound; the smaller is the best of three',
    ['Traces', 'Threads', 'Seconds', 'Peak MB', 'Error, ms'],
    [single, small, large].map((run) => [`${run.traces}`, run.threads, run.seconds, run.megabytes, run.error]),
  );
  printTable(
    'Ratios',
    ['What', 'Ratio', 'Target'],
    [
      ['Two threads against one', single.seconds / small.seconds, '1.7 or more'],
      ['Two separate solves at once against one: the most that this machine gives', (2 * single.seconds) / paired, ''],
      [
        `Time for ${(large.traces / small.traces).toFixed(1)} times the traces`,
        large.seconds / small.seconds,
        '12 or less',
      ],
      ['Share of the large solve during which only one thread has work', large.serial, '0.03 or less'],
    ],
  );
}
