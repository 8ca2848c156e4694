import { join } from 'node:path';
import { presetDesign } from '../../core/modelling/presets.ts';
import { inFolder, printTable, runCommand } from './measure.ts';
import { surveyToSolve } from './whole-solve.ts';

/** Solves a raw 3D survey, and times the commands that migrate it. */
export function migrateArea(shots: number) {
  return inFolder(async (folder) => {
    const design = presetDesign('raw-3d', { shots, channels: 576, samples: 1000 });
    const { traces, solve } = await surveyToSolve(folder, design, 'solve');
    const [project, picks] = ['solved.eomap', 'picks.csv'].map((name) => join(folder, name));
    await solve('--project', project);
    const runs = {
      'migrate, picking velocities': ['--velocity-out', picks],
      'migrate --velocity': ['--velocity', picks],
      'migrate --velocity --inlines 46': ['--velocity', picks, '--inlines', '46'],
    };
    const rows = [];
    for (const [name, flags] of Object.entries(runs)) {
      const { seconds, megabytes } = await runCommand('migrate', project, '--memory', '2GB', ...flags);
      rows.push([name, seconds, megabytes]);
    }
    printTable(`A raw 3D survey of ${traces} traces of 1,000 samples`, ['Command', 'Seconds', 'Peak MB'], rows);
  });
}
