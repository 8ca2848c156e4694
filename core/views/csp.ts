import { defineTask } from '../base/job.ts';
import { shapeWavelet } from '../imaging/migration/kirchhoff.ts';
import { packBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { cspGatherAt } from '../mapping/csp-gather.ts';
import { placeOfBin } from '../mapping/places.ts';
import { longestOffset, midpointSpacing } from '../mapping/plan.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import { is3d, type Survey } from '../survey/survey.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { tracesAround, type Traces } from './gather.ts';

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

/**
 * The choice with only the traces that can reach its bin, which spares the mapping a search through the whole survey.
 * Converted waves keep them all, since they are not gathered by midpoint.
 */
export function narrowed<Choice extends CspChoice>(choice: Choice): Choice {
  const { source, bin, aperture, gamma = 1 } = choice;
  if (gamma !== 1) return choice;
  const traces = tracesAround(source.survey, bin, Math.ceil(aperture / midpointSpacing(source.survey))).sort();
  return { ...choice, source: { ...source, traces } };
}

function formCsp({ source, bin, aperture, velocity, gamma }: CspChoice): OffsetGather {
  return withHeap(() => {
    const { block, offsets, time } = cspGatherAt(source, placeOfBin(source.survey, bin), velocity, { aperture, gamma });
    // Summing traces favours low frequencies, which would swamp both the picture and the semblance.
    shapeWavelet(block, time.interval, is3d(source.survey));
    return { time, offsets, samples: packBlock(block) };
  });
}

export const cspTask = defineTask('views/csp gather', formCsp);

/** Samples that one gather may read: few enough to step through gathers, and more for picking velocities. */
const SAMPLES_IN_APERTURE = { stepping: 1.5e6, analysis: 6e6 };

/** In metres: half the longest offset, or less where that would take in too many traces. */
export function viewApertures(survey: Survey, meanFold: number): typeof SAMPLES_IN_APERTURE {
  const { columnSpacing, rowSpacing } = survey.bins;
  const widest = longestOffset(survey, survey.live) / 2;
  const within = (samples: number): number => {
    const bins = samples / survey.time.samples / meanFold;
    const affordable = is3d(survey)
      ? Math.sqrt((bins * columnSpacing * rowSpacing) / Math.PI)
      : (bins * columnSpacing) / 2;
    return Number(Math.max(columnSpacing, Math.min(widest, affordable)).toPrecision(2));
  };
  return { stepping: within(SAMPLES_IN_APERTURE.stepping), analysis: within(SAMPLES_IN_APERTURE.analysis) };
}
