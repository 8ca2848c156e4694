import { join } from 'node:path';
import { inlinePool } from '../../core/jobs/pool.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { allocateBlock } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { MappingOperator } from '../../core/mapping/operator.ts';
import { placeOfBin } from '../../core/mapping/places.ts';
import { planMapping, type RelationName } from '../../core/mapping/plan.ts';
import { timeRelation } from '../../core/mapping/time-relations.ts';
import { buildModel } from '../../core/modelling/model.ts';
import { presetDesign } from '../../core/modelling/presets.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { readSource, surveySource, type TraceSource } from '../../core/survey/traces/trace-source.ts';
import { plainAddSegments } from '../plain/mapping.ts';
import { inFolder, printTable } from './measure.ts';

const VELOCITY = [{ x: 0, y: 0, times: [0, 4], velocities: [2000, 4000] }];
const TRACES = 96;
const REPEATS = 10;

/** The shortest of many runs, in seconds per call. */
function fastest(work: () => void) {
  let best = Infinity;
  for (let run = 0; run < 300; run++) {
    const start = performance.now();
    for (let repeat = 0; repeat < REPEATS; repeat++) work();
    best = Math.min(best, (performance.now() - start) / 1000 / REPEATS);
  }
  return best;
}

function measure(source: TraceSource, relation: RelationName, aperture: number) {
  const { survey, time } = source;
  const mapping = planMapping(source, { relation, aperture, taper: 0.2 }, VELOCITY);
  const traces = source.traces.subarray(10 * TRACES, 11 * TRACES);
  const place = placeOfBin(survey, survey.bins.ofTrace[traces[TRACES / 2]]);
  return withHeap(() => {
    const [data, back] = [readSource(source, traces), allocateBlock(TRACES, time.samples)];
    const gather = allocateBlock(mapping.bins, time.samples);
    const operator = new MappingOperator(survey, traces, time.samples, mapping);
    operator.aim(place, timeRelation(survey, mapping)(place));
    const { segments } = operator;
    const directions: [string, () => void, () => void][] = [
      ['forward', () => operator.forward(data, gather), () => plainAddSegments(segments, data, gather)],
      ['inverse', () => operator.adjoint(gather, back), () => plainAddSegments(segments, back, gather, true)],
    ];
    return directions.map(([direction, kernel, plain]) => {
      const [fast, slow] = [kernel, plain].map((work) => (1e9 * fastest(work)) / TRACES);
      return [`${relation}, ${direction}`, segments.count / TRACES, slow, fast, slow / fast];
    });
  });
}

export async function run(): Promise<void> {
  await inFolder(async (folder) => {
    const path = join(folder, 'line.sgy');
    const { survey } = await runJob({ pool: inlinePool }, async (job) => {
      await writeSurvey(
        job,
        buildModel({ ...presetDesign('line', { shots: 20, channels: TRACES, samples: 1001 }), signalToNoise: 2 }),
        path,
      );
      return openSurvey(job, [path]);
    });
    const source = surveySource(survey);
    printTable(
      'Mapping kernel: a shot of 96 traces of 1,001 samples to one CSP gather',
      ['Mapping', 'Segments per trace', 'Plain loop (ns per trace)', 'Kernel (ns per trace)', 'Ratio'],
      [...measure(source, 'asymptotic', 1000), ...measure(source, 'exact', 1000)],
    );
  });
}
