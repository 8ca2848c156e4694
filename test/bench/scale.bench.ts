// auto on 3D surveys of one spread and two sizes. It needs 7 GB of disk, and a few minutes.
import { presetDesign } from '../../core/modelling/presets.ts';
import { solveStatics } from '../../core/statics/solve-statics.ts';
import { inFolder, printSerialShares, printTable } from './measure.ts';
import { surveyToSolve } from './whole-solve.ts';

const SPREAD = { channels: 576, samples: 1000 };

function solveLarge() {
  return inFolder(async (folder) => {
    const { traces, path, solve } = await surveyToSolve(folder, presetDesign('3d', { shots: 1764, ...SPREAD }));
    const solved = await solve('--threads', '2');
    await printSerialShares(path, 'Residual statics', (job, { survey }) => solveStatics(job, survey));
    return { traces, threads: 2, ...solved };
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

/**
 * Two separate one-thread solves at once share nothing but the machine, so they show the most that threads can gain.
 */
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
    ],
  );
}
