import { allocateBlock, rowOf, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { predictSection, type PredictionOptions } from '../../moveout/fx-prediction.ts';
import { offsetSections } from '../../moveout/offset-sections.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { defineReference, planReference, type ReferencePlan, type ReferenceTile } from './reference.ts';

interface FxTile extends ReferenceTile {
  /** Traces at even steps, with -1 where one is missing. */
  readonly sections: readonly Int32Array[];
  readonly options: PredictionOptions;
  /** What is filtered, where that is not the data. */
  readonly model?: TraceSource;
}

const TILE_SAMPLES = 2 ** 20;
const present = (trace: number): boolean => trace >= 0;

/** The prediction of each of `block`'s rows, which are the traces that the section has. */
function predictPresent(block: TraceBlock, section: Int32Array, options: PredictionOptions): TraceBlock {
  const places = [...section.keys()].filter((place) => present(section[place]));
  const even = allocateBlock(section.length, block.samples);
  places.forEach((place, row) => rowOf(even, place).set(rowOf(block, row)));
  const predicted = predictSection(even, options);
  const result = allocateBlock(block.count, block.samples);
  places.forEach((place, row) => rowOf(result, row).set(rowOf(predicted, place)));
  return result;
}

/** F-x prediction in common-offset sections (Li 1999, 2.2.1), of the data or of another reference (5.4.4). */
export const fxReference = defineReference<FxTile>({
  name: 'fx',
  build(source, { sections, options, model }, emit) {
    for (const section of sections) {
      withHeap(() => {
        const traces = section.filter(present);
        const data = readSource(source, traces);
        emit(traces, data, predictPresent(model ? readSource(model, traces) : data, section, options));
      });
    }
  },
});

export function planFxReference(source: TraceSource, options: PredictionOptions, model?: TraceSource): ReferencePlan {
  const mostTraces = Math.max(2 * options.window, TILE_SAMPLES / source.time.samples);
  const groups: Int32Array[][] = [];
  let room = 0;
  for (const section of offsetSections(source.survey, source.traces, mostTraces)) {
    if (room < section.length) {
      groups.push([]);
      room = mostTraces;
    }
    groups.at(-1)!.push(section);
    room -= section.length;
  }
  const tiles = groups.map((sections) => {
    const traces = Int32Array.from(sections.flatMap((section) => [...section]).filter(present));
    return { traces, sections, options, model };
  });
  return planReference(fxReference, source, tiles);
}
