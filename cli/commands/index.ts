import type { CommandEntry } from '../command.ts';

/** In the order of --help and of the reference page. */
// prettier-ignore
export const commands: readonly CommandEntry[] = [
  { name: 'solve', summary: 'Solve all statics of a raw survey', load: () => import('./solve.ts') },
  { name: 'info', summary: 'Describe a survey, and check its headers', load: () => import('./info.ts') },
  { name: 'first-breaks', summary: 'Pick first breaks, or read and write them', load: () => import('./first-breaks.ts') },
  { name: 'flow', summary: 'Show, design or write a processing flow', load: () => import('./flow.ts') },
  { name: 'statics', summary: 'Solve residual statics', load: () => import('./statics.ts') },
  { name: 'apply', summary: 'Write SEG-Y with statics applied', load: () => import('./apply.ts') },
  { name: 'reference', summary: 'Write reference traces as SEG-Y', load: () => import('./reference.ts') },
  { name: 'csp-inverse', summary: 'Map CSP gathers back to reference traces', load: () => import('./csp-inverse.ts') },
  { name: 'velocity', summary: 'Pick stacking velocities', load: () => import('./velocity.ts') },
  { name: 'stack', summary: 'Write a CMP, shot or receiver stack', load: () => import('./stack.ts') },
  { name: 'project', summary: 'Create, list, compare, edit and export projects', load: () => import('./project.ts') },
  { name: 'report', summary: 'Write an HTML report of an iteration', load: () => import('./report.ts') },
  { name: 'serve', summary: 'Serve the window to a browser', load: () => import('./serve.ts') },
  { name: 'slurm-batch', summary: 'Run part of a job on a Slurm node', load: () => import('./slurm-batch.ts') },
  { name: 'synth', summary: 'Write a synthetic survey with known statics', load: () => import('./synth.ts') },
];

/** With the imaging commands, whose names are known only once every imaging method is loaded. */
export async function allCommands(): Promise<CommandEntry[]> {
  return [...commands, ...(await import('./imaging.ts')).imagingCommands];
}
