import { sharedFilter } from '../../base/arrays.ts';
import { runTask, type Job } from '../../base/job.ts';
import { noCorrections } from '../../survey/corrections.ts';
import type { Survey } from '../../survey/survey.ts';
import { surveySource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { AutoReferences } from '../methods/auto.ts';
import { wideningBands } from '../engine/fixed-passes.ts';
import { bandOf, conditionTraces } from '../engine/conditioning.ts';
import { blurGrid } from '../../inversion/smoothing.ts';
import { referenceMethods, type PlainMethodName } from '../methods/index.ts';
import type { StaticsParameters } from '../settings/parameters.ts';
import { collectReference, readTask } from './reference-traces.ts';
import { deriveSettings } from '../settings/derive-settings.ts';
import type { SolveOptions } from '../solve-statics.ts';
import { withinOffsets } from '../settings/zone.ts';

export type PreviewOptions = Pick<SolveOptions, 'start' | 'velocity' | 'treatment'>;

/** How far around the wanted traces a preview looks, in bins. References reach no further by default. */
const SURROUNDING_BINS = 60;

function tracesAround({ survey: { bins }, traces }: TraceSource, wanted: Int32Array): Int32Array {
  const near = new Float64Array(bins.rows * bins.columns);
  for (const trace of wanted) near[bins.ofTrace[trace]] = 1;
  const sigma = SURROUNDING_BINS / (bins.rows > 1 ? 12 : 3);
  blurGrid(near, bins.columns, sigma, sigma);
  return sharedFilter(traces, (trace) => near[bins.ofTrace[trace]] > 0);
}

/**
 * The reference traces that a solve's last band would use, given the starting statics, on the survey's time axis.
 * With `wanted`, only those are made, from the traces around them.
 */
export async function referenceSource(
  job: Job,
  survey: Survey,
  parameters: StaticsParameters,
  options: PreviewOptions = {},
  wanted?: Int32Array,
): Promise<TraceSource> {
  const { settings, probe } = await deriveSettings(job.part(0, 0.05), survey, parameters, options);
  const whole = surveySource(survey, options.start, options.treatment);
  const raw = wanted ? { ...whole, traces: tracesAround(whole, wanted) } : whole;
  const conditioned = await conditionTraces(job.part(0.05, 0.25), withinOffsets(raw, settings), settings, probe);
  const highCut = wideningBands(settings, settings.passes).at(-1)!;
  const planner =
    settings.method === 'auto'
      ? new AutoReferences(survey, conditioned.traces).planes()
      : referenceMethods[settings.method as PlainMethodName].createPlanner();
  const { plan } = await planner({
    job: job.part(0.25, 0.4),
    source: { ...bandOf(conditioned, highCut, settings), corrections: noCorrections(survey) },
    settings,
    velocity: options.velocity,
    velocityGiven: options.velocity !== undefined,
  });
  return { ...(await collectReference(job.part(0.4, 1), plan, wanted ?? raw.traces)), time: survey.time };
}

/** The references of the given traces, end to end, on the survey's time axis. A trace that has none gets zeros. */
export async function previewReference(
  job: Job,
  survey: Survey,
  parameters: StaticsParameters,
  traces: Int32Array,
  options: PreviewOptions = {},
): Promise<Float32Array> {
  const live = traces.filter((trace) => survey.bins.ofTrace[trace] >= 0);
  const source = await referenceSource(job.part(0, 0.95), survey, parameters, options, live);
  return runTask(job.part(0.95, 1), 'Reading the reference', readTask, { source, traces });
}
