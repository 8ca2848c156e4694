import type { ImportOptions } from './parameters.ts';

/** What an import has to tell the user. */
export class Findings {
  /** The survey, as messages call it. */
  readonly name: string;
  readonly warnings: string[] = [];
  readonly suggestions: ImportOptions = {};
  /** Why it cannot be processed, where more is known than that it has no geometry. */
  problem?: string;
  /** Whether the positions in use are other than those that the headers give as they stand. */
  isMended = false;
  /** Whether, on the whole, they disagree with the offset words. */
  isDoubted = false;

  constructor(paths: readonly string[]) {
    this.name = paths.length === 1 ? paths[0] : `The survey of ${paths.length} files from ${paths[0]}`;
  }

  warn(message: string, suggestion?: ImportOptions): void {
    this.warnings.push(message);
    Object.assign(this.suggestions, suggestion);
  }
}
