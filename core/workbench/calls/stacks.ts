import { z } from 'zod';
import { indexRange } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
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

function keysOf(survey: Survey, by: StackKind, line: BinLine, page: number): { keys: Int32Array; pages: number } {
  if (by === 'cmp') return { keys: binsOfLine(survey, line).bins, pages: 1 };
  const { count } = survey.stations[by];
  const pages = Math.ceil(count / STATIONS_PER_PAGE);
  if (page >= pages) throw new InputError(`There is no part ${page + 1}: the ${by} stack has ${pages}.`);
  const size = Math.ceil(count / pages);
  return { keys: indexRange(page * size, Math.min(size, count - page * size)), pages };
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
