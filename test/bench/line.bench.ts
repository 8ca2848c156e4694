// The whole command on a line the size of the Marmousi survey.
import { presetDesign } from '../../core/modelling/presets.ts';
import { inFolder, printTable } from './measure.ts';
import { surveyToSolve } from './whole-solve.ts';

export async function run() {
  await inFolder(async (folder) => {
    const design = presetDesign('end-on', { shots: 240, channels: 96, samples: 726, frequency: 18 });
    const { traces, solve } = await surveyToSolve(folder, design);
    const rows = [];
    for (const method of ['eomap', 'auto']) {
      const runs = [];
      for (let run = 0; run < 3; run++) runs.push(await solve('--method', method, '--threads', '2'));
      const [{ seconds, megabytes, error }] = runs.sort((a, b) => a.seconds - b.seconds);
      rows.push([method, seconds, megabytes, error]);
    }
    printTable(
      `eomap statics on ${traces} traces of 726 samples, two threads, best of three`,
      ['Method', 'Seconds', 'Peak MB', 'Error, ms'],
      rows,
    );
  });
}
