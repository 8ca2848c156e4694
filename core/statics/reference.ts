import type { TraceBlock } from '../kernels/block.ts';
import type { TraceSource } from '../survey/trace-source.ts';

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

/** The half of a reference that runs in workers, inside `withHeap`. It is listed in references/index.ts. */
export interface ReferenceBuilder<Tile extends ReferenceTile = ReferenceTile> {
  readonly name: string;
  build(source: TraceSource, tile: Tile, emit: PairSink): void;
}

/** A reference that is ready to be built tile by tile: to be correlated, written to a file or previewed. */
export interface ReferencePlan {
  readonly builder: string;
  /** For previews and files, where `builder` hands over pairs that are not in recorded time. */
  readonly recordedBuilder?: string;
  readonly source: TraceSource;
  readonly tiles: readonly ReferenceTile[];
}

export function planReference<Tile extends ReferenceTile>(
  builder: ReferenceBuilder<Tile>,
  source: TraceSource,
  tiles: readonly Tile[],
): ReferencePlan {
  return { builder: builder.name, source, tiles };
}
