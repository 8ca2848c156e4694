import { SingleBar } from 'cli-progress';
import type { Progress } from '../core/base/job.ts';
import { duration } from '../core/base/wording.ts';
import { secondsLeft } from '../core/workbench/service/time-left.ts';
import type { Outcome } from './command.ts';

/** Results go to stdout. Warnings, and on a terminal the progress bar, go to stderr. */
export class Terminal {
  readonly #json: boolean;
  readonly #started = performance.now();
  readonly #warnings = new Set<string>();
  #bar: SingleBar | undefined;

  constructor(json: boolean) {
    this.#json = json;
  }

  progress({ label, fraction }: Progress): void {
    if (!process.stderr.isTTY) return;
    const left = secondsLeft(fraction, (performance.now() - this.#started) / 1000);
    const words = { label, left: left === undefined ? '' : `, ${duration(left)} left` };
    if (this.#bar) return this.#bar.update(fraction, words);
    this.#bar = new SingleBar({
      format: '{bar} {percentage}% {label}{left}',
      barsize: 24,
      barCompleteChar: '█',
      barIncompleteChar: '░',
      clearOnComplete: true,
      // Leaves the terminal's wrapping alone, so that a killed run has nothing to restore.
      linewrap: true,
      gracefulExit: false,
    });
    this.#bar.start(1, fraction, words);
  }

  warn(message: string): void {
    if (this.#warnings.has(message)) return;
    this.#warnings.add(message);
    this.clearProgress();
    console.error(`Warning: ${printable(message)}`);
  }

  print({ json, text }: Outcome): void {
    this.clearProgress();
    console.log(this.#json ? JSON.stringify({ warnings: [...this.#warnings], ...json }, null, 2) : printable(text));
  }

  /** With --json a failure is an object too, so that a program always has one to read. */
  fail(message: string, exitCode: number): void {
    if (this.#json) this.print({ json: { error: message, exit_code: exitCode }, text: '' });
  }

  clearProgress(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }
}

/** Names and headers come from files, and a control character in one must not reach the terminal as a command. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

/** Rows as aligned columns, with the columns of numbers flush right. */
export function formatTable(heading: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const cells = [heading, ...rows].map((row) => row.map((cell) => String(cell).replace(/\s*\n\s*/g, ' ')));
  const columns = heading.map((_, column) => ({
    width: cells.reduce((widest, row) => Math.max(widest, row[column].length), 0),
    numeric: cells.slice(1).every((row) => !Number.isNaN(Number(row[column]))),
  }));
  const pad = (cell: string, column: number): string =>
    columns[column].numeric ? cell.padStart(columns[column].width) : cell.padEnd(columns[column].width);
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}
