import { z } from 'zod';
import { indexRange } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { spans } from '../../base/job.ts';
import { periodOf } from '../../moveout/pick-velocities.ts';
import { stack, type Stack, type StackKind } from '../../moveout/stack.ts';
import type { Survey } from '../../survey/survey.ts';
import { surveySource } from '../../survey/trace-source.ts';
import { binsOfLine, type BinLine } from '../../views/bin-line.ts';
import { defineCall } from '../call.ts';
import { iterationId } from './inputs.ts';
import { binLine, cacheOf, gammaOf, sourceOf, viewVelocity } from './view-context.ts';

/** The gain window before stacking, in dominant periods. */
const AGC_PERIODS = 16;
/** Stations stacked at a time: about what a screen has pixels for. */
const STATIONS_PER_PAGE = 1200;
/** Samples read for one page of stations: a few seconds' work. */
const SAMPLES_PER_PAGE = 2 ** 27;

function keysOf(survey: Survey, by: StackKind, line: BinLine, page: number): { keys: Int32Array; pages: number } {
  if (by === 'cmp') return { keys: binsOfLine(survey, line).bins, pages: 1 };
  const { count } = survey.stations[by];
  const samplesPerStation = (survey.live.length * survey.time.samples) / count;
  const parts = spans(count, Math.min(STATIONS_PER_PAGE, SAMPLES_PER_PAGE / samplesPerStation));
  if (page >= parts.length) throw new InputError(`There is no part ${page + 1}: the ${by} stack has ${parts.length}.`);
  return { keys: indexRange(parts[page].first, parts[page].count), pages: parts.length };
}

export const stackCalls = {
  /** Two iterations stacked with the velocities of the second, so that only their statics differ. */
  stackPair: defineCall(
    z.strictObject({
      by: z.enum(['cmp', 'source', 'receiver']),
      before: iterationId,
      after: iterationId,
      line: binLine,
      page: z.int().min(0).default(0),
      balanced: z.boolean().default(true),
    }),
    async ({ by, before, after, line, page, balanced }, context) => {
      const { session, viewJob } = context;
      const { keys, pages } = keysOf(session.survey, by, line, page);
      const { field, origin } = await viewVelocity(context, after);
      const agc = balanced ? AGC_PERIODS * periodOf(surveySource(session.survey)) : undefined;
      const options = { by, keys, agc, velocity: field, gamma: gammaOf(session, after) };
      return viewJob(async (job) => {
        const stackOf = (iteration: number, from: number): Promise<Stack> =>
          cacheOf(session).get(['stack', iteration, options], () =>
            stack(job.part(from, from + 0.5), sourceOf(session, iteration), options),
          );
        return { before: await stackOf(before, 0), after: await stackOf(after, 0.5), origin, pages };
      });
    },
  ),
};
