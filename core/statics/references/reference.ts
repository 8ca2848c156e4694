import type { TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';

/**
 * Takes traces beside their references: row k of both blocks belongs to `traces[k]`, on the source's time axis. A trace
 * may be handed over more than once, by one tile or several; its correlations then add up. `weights` scale the
 * correlation window, sample by sample.
 */
export type PairSink = (traces: Int32Array, data: TraceBlock, reference: TraceBlock, weights?: Float32Array) => void;

/** One task's share of a reference. Anything large that it carries should be in shared memory or a scratch file. */
export interface ReferenceTile {
  /** The traces that it makes references for. */
  readonly traces: Int32Array;
}

/** The half of a reference that runs in workers, inside `withHeap`. */
export interface ReferenceBuilder<Tile extends ReferenceTile = ReferenceTile> {
  readonly name: string;
  build(source: TraceSource, tile: Tile, emit: PairSink): void;
}

const builders = new Map<string, ReferenceBuilder>();

/** Makes a builder known by its name, on every thread that loads its file. */
export function defineReference<Tile extends ReferenceTile>(builder: ReferenceBuilder<Tile>): ReferenceBuilder<Tile> {
  builders.set(builder.name, builder);
  return builder;
}

/** One tile of a plan, as a task receives it. */
export interface TileOrder {
  readonly builder: string;
  readonly source: TraceSource;
  readonly tile: ReferenceTile;
}

export function buildTile({ builder: name, source, tile }: TileOrder, emit: PairSink): void {
  const builder = builders.get(name);
  if (!builder) throw new Error(`The reference "${name}" is in no file that statics/tasks.ts loads.`);
  withHeap(() => builder.build(source, tile, (...pair) => withHeap(() => emit(...pair))));
}

/** A reference that is ready to be built tile by tile: to be correlated, written to a file or previewed. */
export interface ReferencePlan {
  readonly builder: string;
  /** For previews and files, where `builder` hands over pairs that are not in recorded time. */
  readonly recordedBuilder?: string;
  readonly source: TraceSource;
  readonly tiles: readonly ReferenceTile[];
  /** True if a trace may be in several tiles. */
  readonly overlaps?: boolean;
}

export function planReference<Tile extends ReferenceTile>(
  builder: ReferenceBuilder<Tile>,
  source: TraceSource,
  tiles: readonly Tile[],
): ReferencePlan {
  return { builder: builder.name, source, tiles };
}
