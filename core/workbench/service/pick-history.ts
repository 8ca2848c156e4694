import { sharedCopy } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { FirstBreaks } from '../../near-surface/first-breaks/first-breaks.ts';
import type { PickOrigin } from '../../project/inputs.ts';
import type { Project } from '../../project/project.ts';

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

export function patchOf({ times, quality, edited, ...wavelet }: FirstBreaks, traces: Int32Array): Patch {
  return {
    ...wavelet,
    traces,
    times: Float32Array.from(traces, (trace) => times[trace]),
    quality: Float32Array.from(traces, (trace) => quality[trace]),
    edited: Uint8Array.from(traces, (trace) => edited[trace]),
  };
}

export function patched(picks: FirstBreaks, patch: Patch): FirstBreaks {
  const next = { ...copyPicks(picks), period: patch.period, zeroPhase: patch.zeroPhase, snap: patch.snap };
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

/** What takes a change back, or makes it again. */
interface PickStep {
  readonly patch: Patch;
  readonly origin: PickOrigin;
}

/** An open project's first breaks. Each change is saved at once, and can be undone until the project is closed. */
export class PickHistory {
  static readonly #histories = new WeakMap<Project, PickHistory>();
  readonly #project: Project;
  readonly #steps = { undo: [] as PickStep[], redo: [] as PickStep[] };
  #picks: FirstBreaks | undefined;
  #origin: PickOrigin;
  #changes = 0;

  private constructor(project: Project) {
    this.#project = project;
    this.#picks = project.firstBreaks();
    this.#origin = project.originOfPicks();
  }

  static of(project: Project): PickHistory {
    if (!this.#histories.has(project)) this.#histories.set(project, new PickHistory(project));
    return this.#histories.get(project)!;
  }

  /** How many steps have been recorded since the project was opened. Undo does not lower it. */
  static changesIn(project: Project): number {
    const history = this.#histories.get(project);
    return history ? history.#changes : 0;
  }

  get picks(): FirstBreaks | undefined {
    return this.#picks;
  }

  get checksum(): number | undefined {
    return this.#project.picksChecksum;
  }

  requirePicks(): FirstBreaks {
    if (!this.#picks) throw new InputError('The project has no first breaks yet. Pick or import them first.');
    return this.#picks;
  }

  can(direction: 'undo' | 'redo'): boolean {
    return this.#steps[direction].length > 0;
  }

  save(picks: FirstBreaks, origin?: PickOrigin): void {
    this.#project.saveFirstBreaks(picks, origin);
    this.#record(picks);
  }

  /** Runs work that may save picks by itself, and takes what it saved as a step, however it ends. */
  following<Result>(work: () => Promise<Result>): Promise<Result> {
    return work().finally(() => this.#record(this.#project.firstBreaks()));
  }

  /** Gives the traces whose picks it changed. */
  step(direction: 'undo' | 'redo'): Int32Array {
    const step = this.#steps[direction].at(-1);
    if (!step) return new Int32Array();
    const { patch, origin } = step;
    const before = this.requirePicks();
    const after = patched(before, patch);
    this.#project.saveFirstBreaks(after, origin);
    this.#steps[direction].pop();
    this.#steps[direction === 'undo' ? 'redo' : 'undo'].push({
      patch: patchOf(before, patch.traces),
      origin: this.#origin,
    });
    [this.#picks, this.#origin] = [after, origin];
    return patch.traces;
  }

  #record(picks: FirstBreaks | undefined): void {
    const [before, origin] = [this.#picks, this.#origin];
    [this.#picks, this.#origin] = [picks, this.#project.originOfPicks()];
    const changed = before && picks && differences(before, picks);
    if (!before || !changed?.length) return;
    const { undo } = this.#steps;
    undo.push({ patch: patchOf(before, changed), origin });
    this.#steps.redo = [];
    this.#changes++;
    while (undo.length > 1 && undo.reduce((sum, { patch }) => sum + patch.traces.length, 0) > MOST_KEPT_PICKS)
      undo.shift();
  }
}
