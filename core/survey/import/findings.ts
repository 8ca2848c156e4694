import type { ImportOptions } from '../import-parameters.ts';

/** What an import has to tell the user. */
export class Findings {
  /** The survey, as messages call it. */
  readonly name: string;
  readonly warnings: string[] = [];
  readonly suggestions: ImportOptions = {};

  constructor(paths: readonly string[]) {
    this.name = paths.length === 1 ? paths[0] : `The survey of ${paths.length} files from ${paths[0]}`;
  }

  warn(message: string, suggestion?: ImportOptions): void {
    this.warnings.push(message);
    Object.assign(this.suggestions, suggestion);
  }
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Three significant digits, without an exponent for everyday sizes. */
export function roughly(value: number): string {
  return String(Number(value.toPrecision(3)));
}
