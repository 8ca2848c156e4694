import { indexRange } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { mapBack } from '../../mapping/inverse.ts';
import type { CspGrid } from '../../mapping/places.ts';
import type { TimeMapping } from '../../mapping/time-relations.ts';
import { readTraces } from '../../survey/traces/read-traces.ts';
import type { Survey } from '../../survey/survey.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { defineReference, planReference, type ReferencePlan, type ReferenceTile } from './reference.ts';
import { midpointPatches } from './eomap-tiles.ts';

interface CspFileTile extends ReferenceTile {
  readonly gathers: Survey;
  readonly mapping: TimeMapping;
  readonly grid: CspGrid;
}

/** The inverse mapping of CSP gathers that were written to a file (Li 1999, appendix B, second module). */
export const cspFileReference = defineReference<CspFileTile>({
  name: 'csp-file',
  build(source, { traces, gathers, mapping, grid }, emit) {
    const { bins } = mapping;
    const reference = mapBack(source, traces, mapping, grid, (index) =>
      readTraces(gathers, indexRange(index * bins, bins)),
    );
    emit(traces, readSource(source, traces), reference);
  },
});

/** `gathers` holds those of the grid in order, formed with this mapping, and perhaps processed since. */
export function planCspFileReference(
  source: TraceSource,
  gathers: Survey,
  mapping: TimeMapping,
  grid: CspGrid,
): ReferencePlan {
  const { bins, time } = mapping;
  const places = grid.columns * grid.rows;
  const shapeOf = (traces: number, { samples, interval }: Survey['time']): string =>
    `${traces} traces of ${samples} samples at ${Number((1000 * interval).toFixed(3))} ms`;
  const [found, wanted] = [shapeOf(gathers.traceCount, gathers.time), shapeOf(places * bins, time)];
  if (found !== wanted) {
    throw new InputError(
      `${gathers.files[0].path} holds ${found}, but ${places} CSP gathers of ${bins} bins make ${wanted}. ` +
        'Give the same survey and flags as "eomap csp" was given, and keep every trace of its gathers.',
    );
  }
  const tiles = midpointPatches(source, mapping.gamma).map((traces) => ({ traces, gathers, mapping, grid }));
  return planReference(cspFileReference, source, tiles);
}
