import { sharedCopy } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { checksumOf, type FirstBreaks } from '../near-surface/first-breaks/first-breaks.ts';
import type { Project } from '../project/project.ts';

/** The picks of some traces: its arrays have an entry for each of `traces`. */
interface Patch extends FirstBreaks {
  readonly traces: Int32Array;
}

/** About 100 MB of steps, which is eight whole pickings of a million traces. */
const MOST_KEPT_PICKS = 2 ** 23;

export function copyPicks({ times, quality, edited, ...wavelet }: FirstBreaks): FirstBreaks {
  return {
    ...wavelet,
    times: sharedCopy(Float32Array, times),
    quality: sharedCopy(Float32Array, quality),
    edited: sharedCopy(Uint8Array, edited),
  };
}

export function patchOf({ times, quality, edited, period, zeroPhase }: FirstBreaks, traces: Int32Array): Patch {
  return {
    traces,
    times: Float32Array.from(traces, (trace) => times[trace]),
    quality: Float32Array.from(traces, (trace) => quality[trace]),
    edited: Uint8Array.from(traces, (trace) => edited[trace]),
    period,
    zeroPhase,
  };
}

export function patched(picks: FirstBreaks, patch: Patch): FirstBreaks {
  const next = { ...copyPicks(picks), period: patch.period, zeroPhase: patch.zeroPhase };
  for (const key of ['times', 'quality', 'edited'] as const)
    patch.traces.forEach((trace, k) => (next[key][trace] = patch[key][k]));
  return next;
}

function differences(a: FirstBreaks, b: FirstBreaks): Int32Array {
  const traces: number[] = [];
  for (let k = 0; k < a.times.length; k++)
    if (!Object.is(a.times[k], b.times[k]) || a.quality[k] !== b.quality[k] || a.edited[k] !== b.edited[k])
      traces.push(k);
  return Int32Array.from(traces);
}

/** An open project's first breaks. Each change is saved at once, and can be undone until the project is closed. */
export class PickHistory {
  static readonly #histories = new WeakMap<Project, PickHistory>();
  readonly #project: Project;
  readonly #steps = { undo: [] as Patch[], redo: [] as Patch[] };
  #picks: FirstBreaks | undefined;
  #checksum: number | undefined;

  private constructor(project: Project) {
    this.#project = project;
    this.#picks = project.firstBreaks();
  }

  static of(project: Project): PickHistory {
    if (!this.#histories.has(project)) this.#histories.set(project, new PickHistory(project));
    return this.#histories.get(project)!;
  }

  get picks(): FirstBreaks | undefined {
    return this.#picks;
  }

  get checksum(): number | undefined {
    return (this.#checksum ??= this.#picks && checksumOf(this.#picks));
  }

  requirePicks(): FirstBreaks {
    if (!this.#picks) throw new InputError('The project has no first breaks yet. Pick or import them first.');
    return this.#picks;
  }

  can(direction: 'undo' | 'redo'): boolean {
    return this.#steps[direction].length > 0;
  }

  save(picks: FirstBreaks): void {
    this.#project.saveFirstBreaks(picks);
    this.#record(picks);
  }

  /** Runs work that may save picks by itself, and takes what it saved as a step, however it ends. */
  following<Result>(work: () => Promise<Result>): Promise<Result> {
    return work().finally(() => this.#record(this.#project.firstBreaks()));
  }

  step(direction: 'undo' | 'redo'): void {
    const patch = this.#steps[direction].at(-1);
    if (!patch) return;
    const before = this.requirePicks();
    const after = patched(before, patch);
    this.#project.saveFirstBreaks(after);
    this.#steps[direction].pop();
    this.#steps[direction === 'undo' ? 'redo' : 'undo'].push(patchOf(before, patch.traces));
    [this.#picks, this.#checksum] = [after, undefined];
  }

  #record(picks: FirstBreaks | undefined): void {
    const before = this.#picks;
    [this.#picks, this.#checksum] = [picks, undefined];
    const changed = before && picks && differences(before, picks);
    if (!before || !changed?.length) return;
    const { undo } = this.#steps;
    undo.push(patchOf(before, changed));
    this.#steps.redo = [];
    while (undo.length > 1 && undo.reduce((sum, { traces }) => sum + traces.length, 0) > MOST_KEPT_PICKS) undo.shift();
  }
}
