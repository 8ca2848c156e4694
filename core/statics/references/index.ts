import { withHeap } from '../../kernels/heap.ts';
import type { TraceSource } from '../../survey/trace-source.ts';
import type { PairSink, ReferenceBuilder, ReferenceTile } from '../reference.ts';
import { cmpPilotReference } from './cmp-pilot.ts';
import { crsReference, recordedCrsReference } from './crs.ts';
import { cspFileReference } from './csp-file.ts';
import { demigrationReference } from './demigration.ts';
import { eomapReference } from './eomap.ts';
import { externalReference } from './external.ts';
import { fxReference } from './fx.ts';
import { planesReference } from './planes/reference.ts';

const builders: ReferenceBuilder[] = [
  planesReference,
  cmpPilotReference,
  crsReference,
  recordedCrsReference,
  fxReference,
  eomapReference,
  demigrationReference,
  cspFileReference,
  externalReference,
];

/** One tile of a plan, as a task receives it. */
export interface TileOrder {
  readonly builder: string;
  readonly source: TraceSource;
  readonly tile: ReferenceTile;
}

export function buildTile({ builder: name, source, tile }: TileOrder, emit: PairSink): void {
  const builder = builders.find((candidate) => candidate.name === name);
  if (!builder) throw new Error(`The reference "${name}" is missing from references/index.ts.`);
  withHeap(() => builder.build(source, tile, (...pair) => withHeap(() => emit(...pair))));
}
