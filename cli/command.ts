import type { z } from 'zod';
import type { Job } from '../core/base/job.ts';

/** Parameter schemas by name. Each field becomes a flag, and a key that two sets share feeds both. */
export type FlagSets = Readonly<Record<string, z.ZodObject>>;

export interface Invocation<Sets extends FlagSets> {
  /** The words after the command that are not flags. */
  readonly operands: readonly string[];
  readonly flags: { readonly [Name in keyof Sets]: z.output<Sets[Name]> };
  /** The keys of the flags that were typed, as against those that took their default. */
  readonly givenKeys: readonly string[];
  /** Draws the progress bar, prints warnings and stops on Ctrl-C. */
  readonly job: Job;
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
  /** Prints an outcome before the command ends. */
  readonly print: (outcome: Outcome) => void;
}

export interface Outcome {
  /** Printed with --json, in place of `text`. */
  readonly json: object;
  readonly text: string;
}

export interface Command<Sets extends FlagSets = FlagSets> {
  /** A paragraph for --help and the reference page. */
  readonly description: string;
  /** What each operand is, by its name in commander's notation, such as `<survey...>`. */
  readonly operands?: Readonly<Record<string, string>>;
  readonly flags: Sets;
  /** Whole command lines. */
  readonly examples: readonly string[];
  /** False for a command that starts no worker threads, and so takes no resource flags. */
  readonly workers?: boolean;
  run(invocation: Invocation<Sets>): Promise<Outcome | undefined>;
}

/** A command with subcommands, such as `eomap project`. */
export interface CommandGroup {
  readonly description: string;
  readonly commands: Readonly<Record<string, Command>>;
}

export interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  /** Only the command that is run gets loaded, which keeps start-up short. */
  readonly load: () => Promise<{ default: Command | CommandGroup }>;
}

export function defineCommand<Sets extends FlagSets>(command: Command<Sets>): Command {
  return command;
}

/** Of a set's values, those that were typed. */
export function typedValues(values: object, givenKeys: readonly string[]): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).filter(([key]) => givenKeys.includes(key)));
}
