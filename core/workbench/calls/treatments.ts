// Flows made ready for the views. What their steps have learnt is kept, so that a change to one step costs little.
import { sharedFilter } from '../../base/arrays.ts';
import type { Job } from '../../base/job.ts';
import { arrivalsOf, possibleVelocities } from '../../flow-design/ground.ts';
import { followsFirstBreaks, type Flow } from '../../processing/flow.ts';
import { FlowPreparer } from '../../processing/prepare.ts';
import type { Survey } from '../../survey/survey.ts';
import { surveySource, type TraceSource, type Treatment } from '../../survey/traces/trace-source.ts';
import type { CallContext } from '../service/call.ts';
import { basisOf, withFlow } from '../solving/flows.ts';
import { flowOf } from '../iterations/lineage.ts';
import type { Session } from '../service/session.ts';

interface Prepared extends Pick<Treatment, 'possibleVelocities'> {
  readonly preparer: FlowPreparer;
}

const KEPT = 4;
/** On a larger survey than the first, one gather's steps learn from the second many traces at its own receivers. */
const TRACES = { whole: 20_000, ofGather: 4000 };

const kept = new WeakMap<Survey, Map<string, Prepared>>();

function atReceiversOf(source: TraceSource, gather: Int32Array): TraceSource {
  const { ofTrace, count } = source.survey.stations.receiver;
  const isWanted = new Uint8Array(count);
  for (const trace of gather) isWanted[ofTrace[trace]] = 1;
  return { ...source, traces: sharedFilter(source.traces, (trace) => isWanted[ofTrace[trace]] > 0) };
}

async function prepared(
  job: Job,
  session: Session,
  iteration: number,
  flow: Flow,
  gather?: Int32Array,
): Promise<Prepared> {
  const { survey, opened, project } = session;
  const { corrections, model } = await withFlow(job, opened, basisOf(project, session.iteration(iteration)), flow);
  const source = surveySource(survey, corrections);
  const arrivals = model && arrivalsOf(survey, model);
  return {
    preparer: gather
      ? new FlowPreparer(atReceiversOf(source, gather), arrivals, TRACES.ofGather)
      : new FlowPreparer(source, arrivals),
    possibleVelocities: model && possibleVelocities(survey, model),
  };
}

/** By default of the iteration's own flow. With `shot`, it need only serve those traces, and is ready sooner. */
export async function viewTreatment(
  { session, viewJob }: CallContext,
  iteration: number,
  flow = flowOf(session.project, iteration),
  shot?: Int32Array,
): Promise<Treatment> {
  if (!flow) return {};
  const { survey } = session;
  const gather = survey.live.length > TRACES.whole ? shot : undefined;
  const key = JSON.stringify([session.versionOf(iteration), followsFirstBreaks(flow), gather?.[0]]);
  const recent = kept.get(survey) ?? kept.set(survey, new Map()).get(survey)!;
  return viewJob(async (job) => {
    const ready = recent.get(key) ?? (await prepared(job.part(0, 0), session, iteration, flow, gather));
    recent.delete(key);
    recent.set(key, ready);
    if (recent.size > KEPT) recent.delete(recent.keys().next().value!);
    return { processing: await ready.preparer.prepare(job, flow), possibleVelocities: ready.possibleVelocities };
  });
}
