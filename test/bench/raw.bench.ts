// Raw records: the whole solve of a line, and of a large 3D survey with its stack. It needs 5 GB of disk.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '../../core/base/numbers.ts';
import { firstArrivalTime } from '../../core/modelling/first-arrivals.ts';
import { presetDesign } from '../../core/modelling/presets.ts';
import { solveAll } from '../../core/workbench/solving/total-solve.ts';
import { inFolder, printSerialShares, printTable, runCommand } from './measure.ts';
import { surveyToSolve } from './whole-solve.ts';

function solveLine() {
  return inFolder(async (folder) => {
    const { traces, solve } = await surveyToSolve(folder, presetDesign('raw'), 'solve');
    const rows = [];
    for (const flags of [['--no-residual'], []]) {
      const runs = [];
      for (let run = 0; run < 3; run++) runs.push(await solve(...flags));
      const [{ seconds, megabytes, error }] = runs.sort((a, b) => a.seconds - b.seconds);
      rows.push([['solve', ...flags].join(' '), seconds, megabytes, error]);
    }
    printTable(`A raw line of ${traces} traces, best of three`, ['Command', 'Seconds', 'Peak MB', 'Error, ms'], rows);
  });
}

function pickArea() {
  return inFolder(async (folder) => {
    const design = presetDesign('raw-3d', { shots: 1764, channels: 576, samples: 1000 });
    const { traces, path, model, solve } = await surveyToSolve(folder, design, 'solve');
    const table = join(folder, 'picks.csv');
    const picked = await runCommand('first-breaks', path, '--out', table);
    const rows = readFileSync(table, 'utf8').trim().split('\n').slice(2);
    const errors = rows.map((row, trace) => parseFloat(row.split(',')[4]) - 1000 * firstArrivalTime(model, trace));
    const bias = median(errors.filter(Number.isFinite));
    const close = errors.filter((error) => Math.abs(error - bias) <= 2).length / traces;
    const fitted = await solve('--no-residual');
    const whole = await solve('--project', join(folder, 'solved.eomap'));
    const stacked = await runCommand('stack', join(folder, 'solved.eomap'), '--out', join(folder, 'stack.sgy'));
    printTable(
      `A raw 3D survey of ${traces} traces of 1,000 samples`,
      ['Command', 'Seconds', 'Peak MB', 'Result'],
      [
        [
          'first-breaks',
          picked.seconds,
          picked.megabytes,
          `${(100 * close).toFixed(1)}% within 2 ms, less a bias of ${bias.toFixed(1)}`,
        ],
        ['solve --no-residual', fitted.seconds, fitted.megabytes, `${fitted.error.toFixed(2)} ms per trace`],
        ['solve', whole.seconds, whole.megabytes, `${whole.error.toFixed(2)} ms per trace`],
        ['stack', stacked.seconds, stacked.megabytes, 'Through the flow, with velocities picked'],
      ],
    );
    await printSerialShares(path, 'The whole solve', (job, opened) =>
      solveAll(job, opened, { parameters: {}, nearSurface: { parameters: {} } }),
    );
  });
}

export async function run() {
  await solveLine();
  await pickArea();
}
