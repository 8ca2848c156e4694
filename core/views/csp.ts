import { defineTask } from '../base/job.ts';
import { shapeWavelet } from '../imaging/migration/kirchhoff.ts';
import { packBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { cspGatherAt } from '../mapping/csp-gather.ts';
import { placeOfBin } from '../mapping/places.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import { is3d, type Survey } from '../survey/survey.ts';
import type { TraceSource } from '../survey/trace-source.ts';
import type { Traces } from './gather.ts';

/** Traces with their full offsets, in metres. On a CSP gather those are twice the equivalent offsets. */
export interface OffsetGather extends Traces {
  readonly offsets: Float64Array;
}

export interface CspChoice {
  readonly source: TraceSource;
  readonly bin: number;
  /** Metres. */
  readonly aperture: number;
  /** Without it, the mapping is asymptotic. */
  readonly velocity?: VelocityField;
  readonly gamma?: number;
}

export function formCsp({ source, bin, aperture, velocity, gamma }: CspChoice): OffsetGather {
  return withHeap(() => {
    const { block, offsets, time } = cspGatherAt(source, placeOfBin(source.survey, bin), velocity, { aperture, gamma });
    // Summing traces favours low frequencies, which would swamp both the picture and the semblance.
    shapeWavelet(block, time.interval, is3d(source.survey));
    return { time, offsets, samples: packBlock(block) };
  });
}

export const cspTask = defineTask('views/csp gather', formCsp);

/** Samples that one gather may read, so that stepping stays quick on a dense 3D survey. */
const SAMPLES_IN_APERTURE = 6e6;

/** Half the longest offset, or less where that would take in too many traces. */
export function viewAperture({ bins, live, time, offset }: Survey, occupiedBins: number): number {
  const binsInReach = (SAMPLES_IN_APERTURE / time.samples / live.length) * occupiedBins;
  const affordable =
    bins.rows > 1
      ? Math.sqrt((binsInReach * bins.columnSpacing * bins.rowSpacing) / Math.PI)
      : (binsInReach * bins.columnSpacing) / 2;
  const longest = live.reduce((most, trace) => Math.max(most, offset[trace]), 0);
  return Number(Math.max(bins.columnSpacing, Math.min(longest / 2, affordable)).toPrecision(2));
}
