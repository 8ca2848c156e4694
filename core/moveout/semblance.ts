import { addTo, sum } from '../base/numbers.ts';
import { allocateBlock, packBlock, rowOf, type TraceBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import { smoothRow, SurfaceSums, type Gather } from './coherence.ts';
import { allocateSurface } from './surface.ts';

export interface VelocityScan {
  readonly time: TimeAxis;
  /** The trial velocities, rising, in m/s. */
  readonly velocities: ArrayLike<number>;
  /** Seconds that semblance is averaged over. `dominantPeriod` is a good choice. */
  readonly window: number;
  /** The largest (t - t0) / t0 that is kept; 0.5 unless given. */
  readonly stretch?: number;
}

/** Sums over the window, each with a row of `time.samples` per trial velocity. Panels of one scan add up. */
export interface VelocityPanel extends VelocityScan {
  /** The products of all pairs of different traces. */
  readonly cross: Float32Array;
  /** What `cross` would be, were the traces alike. */
  readonly ideal: Float32Array;
  /** The number of ordered pairs. */
  readonly pairs: Float32Array;
  /** Gathers that went into it. */
  readonly gathers: number;
}

/** Velocity analysis of one or more gathers (CMP, super or CSP), each stacked on its own. */
export function scanVelocities(gathers: readonly Gather[], scan: VelocityScan): VelocityPanel {
  const { time, velocities } = scan;
  const reach = Math.max(1, Math.round(scan.window / time.interval) - 1);
  return withHeap(() => {
    const newPanel = (): TraceBlock => allocateBlock(velocities.length, time.samples);
    const panels = [newPanel(), newPanel(), newPanel()];
    const sums = new SurfaceSums(time, scan.stretch);
    const surface = allocateSurface(time);
    for (let trial = 0; trial < velocities.length; trial++) {
      const rows = panels.map((panel) => rowOf(panel, trial));
      surface.slownessSquared.fill(1 / velocities[trial] ** 2);
      for (const gather of gathers) {
        sums.measure(gather, surface);
        sums.addProducts(rows[0], rows[1], rows[2]);
      }
      for (const row of rows) smoothRow(row, reach);
    }
    const [cross, ideal, pairs] = panels.map(packBlock);
    return { ...scan, cross, ideal, pairs, gathers: gathers.length };
  });
}

const SUMS = ['cross', 'ideal', 'pairs'] as const;

/** Adds `panel` to the arrays of `total`, which are used up. */
export function addIntoPanel(total: VelocityPanel, panel: VelocityPanel): VelocityPanel {
  for (const key of SUMS) addTo(total[key], panel[key]);
  return { ...total, gathers: total.gathers + panel.gathers };
}

export function sumOfPanels([first, ...others]: readonly VelocityPanel[]): VelocityPanel {
  const [cross, ideal, pairs] = SUMS.map((key) => first[key].slice());
  return others.reduce(addIntoPanel, { ...first, cross, ideal, pairs });
}

/** The share of the panel's mean energy that is added everywhere, so that silence does not count as coherent. */
const ENERGY_FLOOR = 0.01;

/**
 * Gives semblance from 0 to 1 at a place in a panel. It is (N S - 1) / (N - 1) for the classical semblance S of N live
 * traces, so that noise gives 0 even where the mute leaves few.
 */
export function semblanceIn({ cross, ideal, pairs }: VelocityPanel): (at: number) => number {
  const floor = (ENERGY_FLOOR * sum(ideal)) / sum(pairs);
  return (at) => (cross[at] > 0 && ideal[at] > 0 ? Math.min(1, cross[at] / (ideal[at] + floor * pairs[at])) : 0);
}

/** A row of `time.samples` per trial velocity. */
export function semblanceOf(panel: VelocityPanel): Float32Array {
  const semblanceAt = semblanceIn(panel);
  return panel.cross.map((_, at) => semblanceAt(at));
}

/** The period, in seconds, of the traces' rms frequency. Empty traces give eight samples. */
export function dominantPeriod(block: TraceBlock, interval: number): number {
  let total = 0;
  let live = 0;
  for (let row = 0; row < block.count; row++) {
    const trace = rowOf(block, row);
    let energy = 0;
    let neighbours = 0;
    for (let k = 1; k < trace.length; k++) {
      energy += (trace[k] * trace[k] + trace[k - 1] * trace[k - 1]) / 2;
      neighbours += trace[k] * trace[k - 1];
    }
    if (!(energy > 0)) continue;
    total += neighbours / energy;
    live++;
  }
  const radiansPerSample = live ? Math.acos(total / live) : Math.PI / 4;
  return interval * Math.min(block.samples / 4, (2 * Math.PI) / radiansPerSample);
}
