import type { Command, CommandGroup } from '../command.ts';

export interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  /** Only the command that is run gets loaded, which keeps start-up short. */
  readonly load: () => Promise<{ default: Command | CommandGroup }>;
}

/** In the order of --help and of the reference page. */
// prettier-ignore
export const commands: readonly CommandEntry[] = [
  { name: 'serve', summary: 'Serve the window to a browser', load: () => import('./serve.ts') },
  { name: 'synth', summary: 'Write a synthetic survey with known statics', load: () => import('./synth.ts') },
];
