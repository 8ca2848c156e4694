import { membersOf, type Groups } from '../../base/arrays.ts';
import { allocateBlock, rowOf, rowPointer, rowsOf, strideFor, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import type { Pointer } from '../../kernels/load.ts';
import {
  binGathers,
  binsOf,
  splitPatch,
  tracesOf,
  wholeGrid,
  widen,
  type BinPatch,
} from '../../moveout/bin-gathers.ts';
import {
  allocateRow,
  allocateSurface,
  kernelVelocitySampler,
  Moveout,
  setVelocities,
  type Surface,
} from '../../moveout/surface.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { signalKernel } from '../../signal/kernel.ts';
import type { Bins } from '../../survey/survey.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { defineReference, planReference, type ReferencePlan, type ReferenceTile } from './reference.ts';

export interface PilotOptions {
  /**
   * Bins each way that are mixed into a pilot; 1 unless given. With none, shots at twice the receiver interval leave
   * odd and even receivers without a midpoint in common, and their statics drift apart.
   */
  readonly mix?: number;
  /** The largest (t - t0) / t0 that is kept; 0.5 unless given. */
  readonly stretch?: number;
  /** Vp / Vs for converted waves, which are gathered by conversion point. */
  readonly gamma?: number;
  /** Above 0 for each trace that gets a pilot but is part of none. */
  readonly unseen?: Uint8Array;
}

/** Its `traces` are those of its patch, or some of them in the same order. */
interface PilotTile extends ReferenceTile {
  readonly patch: BinPatch;
  readonly gathers: Groups;
  readonly velocity: VelocityField;
  readonly mix: number;
  readonly stretch?: number;
  readonly unseen?: Uint8Array;
}

/** One bin after NMO. */
interface StackedBin {
  readonly traces: Int32Array;
  readonly recorded: TraceBlock;
  readonly flat: TraceBlock;
  readonly surface: Surface;
  /** The sum of the flat traces, and that of their mutes. */
  readonly sum: Float32Array;
  readonly fold: Float32Array;
}

interface Neighbour {
  readonly bin: StackedBin;
  readonly taper: number;
  readonly oppositeFold: number;
}

const TILE_SAMPLES = 2 ** 20;
const BATCH_TRACES = 64;

function stackBins(source: TraceSource, tile: PilotTile, moveout: Moveout): Map<number, StackedBin> {
  const { survey, time } = source;
  const { bins } = survey;
  const kernel = signalKernel();
  const patch = widen(tile.patch, tile.mix, bins);
  const block = readSource(source, tracesOf(tile.gathers, patch, bins));
  const velocitiesAt = kernelVelocitySampler(tile.velocity, time);
  const level = allocateSurface(time);
  const stacked = new Map<number, StackedBin>();
  let first = 0;
  for (const bin of binsOf(patch, bins)) {
    const traces = membersOf(tile.gathers, bin);
    if (traces.length === 0) continue;
    const recorded = rowsOf(block, first, traces.length);
    const flat = allocateBlock(traces.length, time.samples);
    const [sum, fold] = [allocateRow(time.samples), allocateRow(time.samples)];
    const surface = { ...level, slownessSquared: allocateRow(time.samples) };
    setVelocities(surface, velocitiesAt(bins.x[bin], bins.y[bin]));
    traces.forEach((trace, row) => {
      if (tile.unseen?.[trace]) return;
      moveout.aim(surface, survey.offset[trace]);
      moveout.flatten(rowPointer(flat, row), rowPointer(recorded, row));
      kernel.addScaled(sum.byteOffset, rowPointer(flat, row), 1, flat.stride);
      kernel.addScaled(fold.byteOffset, moveout.weights.byteOffset, 1, flat.stride);
    });
    stacked.set(bin, { traces, recorded, flat, surface, sum, fold });
    first += traces.length;
  }
  return stacked;
}

/** The bins within `mix` of the centre, each with the one opposite it. */
function neighboursOf(centre: number, stacked: Map<number, StackedBin>, bins: Bins, mix: number): Neighbour[] {
  const [column, row] = [centre % bins.columns, Math.floor(centre / bins.columns)];
  const binAt = (along: number, across: number): StackedBin | undefined =>
    column + along >= 0 && column + along < bins.columns
      ? stacked.get((row + across) * bins.columns + column + along)
      : undefined;
  const neighbours: Neighbour[] = [];
  for (let across = -mix; across <= mix; across++) {
    for (let along = -mix; along <= mix; along++) {
      const bin = binAt(along, across);
      const taper = (1 - Math.abs(along) / (mix + 1)) * (1 - Math.abs(across) / (mix + 1));
      if (bin) neighbours.push({ bin, taper, oppositeFold: binAt(-along, -across)?.traces.length ?? 0 });
    }
  }
  return neighbours;
}

/** The pilot of a trace that has only its own stations' traces around it, as at the end of a line: all but itself. */
function addLonePilot(pilot: Pointer, trace: number, neighbours: readonly Neighbour[]): void {
  for (const { bin, taper } of neighbours) {
    bin.traces.forEach((other, k) => {
      if (other !== trace) signalKernel().addScaled(pilot, rowPointer(bin.flat, k), taper, bin.flat.stride);
    });
  }
}

/**
 * Gives a function that makes a trace's pilot, at zero-offset time, without the traces of its own source and receiver.
 */
function pilotMaker(
  { survey, time }: TraceSource,
  neighbours: readonly Neighbour[],
): (row: Float32Array, trace: number) => void {
  const kernel = signalKernel();
  const [sourceOf, receiverOf] = [survey.stations.source.ofTrace, survey.stations.receiver.ofTrace];
  const stride = strideFor(time.samples);
  const [sum, scale] = [allocateRow(time.samples), allocateRow(time.samples)];
  // Opposite bins weigh the same whatever their folds, so that dip does not shift the pilot.
  const shares = neighbours
    .filter(({ oppositeFold }) => oppositeFold > 0)
    .map(({ bin, taper, oppositeFold }) => ({ bin, weight: taper * Math.min(1, oppositeFold / bin.traces.length) }));
  for (const { bin, weight } of shares) {
    kernel.addScaled(sum.byteOffset, bin.sum.byteOffset, weight, stride);
    kernel.addScaled(scale.byteOffset, bin.fold.byteOffset, weight, stride);
  }
  for (let k = 0; k < scale.length; k++) scale[k] = 1 / Math.max(1, scale[k]);
  return (row, trace) => {
    const pilot = row.byteOffset;
    const [source, receiver] = [sourceOf[trace], receiverOf[trace]];
    let others = 0;
    row.set(sum);
    for (const { bin, weight } of shares) {
      for (let k = 0; k < bin.traces.length; k++) {
        if (sourceOf[bin.traces[k]] !== source && receiverOf[bin.traces[k]] !== receiver) others++;
        else kernel.addScaled(pilot, rowPointer(bin.flat, k), -weight, stride);
      }
    }
    if (others === 0) {
      row.fill(0);
      addLonePilot(pilot, trace, neighbours);
    }
    kernel.multiply(pilot, pilot, scale.byteOffset, stride);
  };
}

/**
 * The CMP stack as reference (Li 1999, figure 4-2). Pilots are given their trace's moveout back, so lags are true
 * times, free of NMO stretch.
 */
export const cmpPilotReference = defineReference<PilotTile>({
  name: 'cmp-pilot',
  build(source, tile, emit) {
    const { bins, offset } = source.survey;
    const moveout = new Moveout(source.time, tile.stretch);
    const stacked = stackBins(source, tile, moveout);
    const [data, pilots] = [0, 1].map(() => allocateBlock(BATCH_TRACES, source.time.samples));
    let [done, waiting] = [0, 0];
    const flush = (): void => {
      emit(tile.traces.subarray(done, done + waiting), rowsOf(data, 0, waiting), rowsOf(pilots, 0, waiting));
      [done, waiting] = [done + waiting, 0];
    };
    for (const centre of binsOf(tile.patch, bins)) {
      const bin = stacked.get(centre);
      if (!bin?.traces.includes(tile.traces[done + waiting])) continue;
      withHeap(() => {
        const makePilot = pilotMaker(source, neighboursOf(centre, stacked, bins, tile.mix));
        bin.traces.forEach((trace, row) => {
          if (trace !== tile.traces[done + waiting]) return;
          makePilot(rowOf(pilots, waiting), trace);
          rowOf(data, waiting).set(rowOf(bin.recorded, row));
          moveout.aim(bin.surface, offset[trace]);
          moveout.bend(rowPointer(pilots, waiting), rowPointer(pilots, waiting));
          moveout.muteRecorded(rowPointer(data, waiting));
          if (++waiting === BATCH_TRACES) flush();
        });
      });
    }
    if (waiting > 0) flush();
  },
});

export function planCmpPilot(source: TraceSource, velocity: VelocityField, options: PilotOptions = {}): ReferencePlan {
  const { mix = 1, stretch, gamma, unseen } = options;
  const { bins } = source.survey;
  const gathers = binGathers(source.survey, source.traces, gamma);
  const patches = splitPatch(gathers, wholeGrid(bins), bins, TILE_SAMPLES / source.time.samples);
  const tiles = patches.map((patch) => ({
    traces: tracesOf(gathers, patch, bins),
    patch,
    gathers,
    velocity,
    mix,
    stretch,
    unseen,
  }));
  return planReference(cmpPilotReference, source, tiles);
}
