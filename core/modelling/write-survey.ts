import { indexRange, sharedCopy } from '../base/arrays.ts';
import { defineTask, spans, type Job, type Span } from '../base/job.ts';
import { writeOutput } from '../base/output-file.ts';
import { createSegy, writeTraces, type SegyTarget, type TraceHeaders } from '../formats/segy/write.ts';
import { binGeometry } from '../survey/binning/geometry.ts';
import { bySide, type Bins, type Side } from '../survey/survey.ts';
import type { SurveyModel } from './design.ts';
import { verticalTime } from './near-surface.ts';
import { recordTrace } from './traces.ts';

const TILE_SAMPLES = 2 ** 20;

interface Tile extends Span {
  readonly model: SurveyModel;
  readonly bins: Bins;
  readonly target: SegyTarget;
}

/** The words that describe buried charges, for traces from these shots. */
function holeHeaders({ ground, onMap, time, chargeDepth }: SurveyModel, shots: Int32Array): TraceHeaders {
  if (!ground || !chargeDepth) return {};
  return {
    timeScalar: time.interval < 0.001 ? -100 : -10,
    sourceElevation: Float64Array.from(shots, (shot) => onMap.stations.source.z[shot] + chargeDepth),
    sourceDepth: chargeDepth,
    sourceUphole: Float64Array.from(shots, (shot) => 1000 * verticalTime(ground.source, shot, chargeDepth)),
  };
}

function headersOf({ model, bins, first, count }: Tile): TraceHeaders {
  const { onMap } = model;
  const stationsOf = (side: Side): Int32Array => onMap.stations[side].ofTrace.subarray(first, first + count);
  const column = (side: Side, axis: 'x' | 'y' | 'z'): Float64Array =>
    Float64Array.from(stationsOf(side), (station) => onMap.stations[side][axis][station]);
  const [sourceX, sourceY] = [column('source', 'x'), column('source', 'y')];
  const [receiverX, receiverY] = [column('receiver', 'x'), column('receiver', 'y')];
  const shot = stationsOf('source').map((station) => station + 1);
  const bin = bins.ofTrace.subarray(first, first + count);
  return {
    record: shot,
    sourcePoint: shot,
    channel: onMap.channel.subarray(first, first + count),
    cdp: bin.map((index) => index + 1),
    sourceX,
    sourceY,
    receiverX,
    receiverY,
    sourceElevation: column('source', 'z'),
    receiverElevation: column('receiver', 'z'),
    offset: sourceX.map((x, row) => Math.hypot(receiverX[row] - x, receiverY[row] - sourceY[row])),
    ...holeHeaders(model, stationsOf('source')),
  };
}

export const modelTraces = defineTask('modelling.traces', (tile: Tile): void => {
  const { model, target, first, count } = tile;
  const { samples } = model.time;
  const data = new Float32Array(count * samples);
  for (let row = 0; row < count; row++) {
    recordTrace(data.subarray(row * samples, (row + 1) * samples), model, first + row);
  }
  writeTraces(target, first, { count, samples, stride: samples, data }, headersOf(tile));
});

/** Writes the model as SEG-Y in shot order, a tile at a time, with its midpoint bins as CDPs. `title` goes into the text header. */
export function writeSurvey(job: Job, model: SurveyModel, path: string, title = 'Synthetic survey'): Promise<void> {
  const { time, layout, frequency, seed } = model;
  const text = [title, `Ricker wavelet of ${frequency.toFixed(1)} Hz, zero phase. Seed ${seed}.`];
  if (model.nearSurface) text.push(`Raw records of a source that is ${model.sourceKind ?? 'impulsive'}.`);
  const places = bySide((side) => ({
    ...model.onMap.stations[side],
    ofTrace: sharedCopy(Int32Array, model.onMap.stations[side].ofTrace),
  }));
  const { bins } = binGeometry(places, indexRange(0, layout.traceCount)).geometry;
  return writeOutput(path, [], (partial) => {
    const target = createSegy(partial, { time, text });
    const tiles = spans(layout.traceCount, TILE_SAMPLES / time.samples).map((span) => ({
      ...span,
      model,
      bins,
      target,
    }));
    return job.each('Modelling traces', modelTraces, tiles);
  });
}
