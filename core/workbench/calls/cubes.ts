import { z } from 'zod';
import type { Job } from '../../base/job.ts';
import { clamp } from '../../base/numbers.ts';
import type { StackOptions } from '../../moveout/stack.ts';
import type { Survey } from '../../survey/survey.ts';
import { ResultCache } from '../../views/cache.ts';
import { cubeVolume, stackCube, timeSlice, type Cube } from '../../views/cube.ts';
import { defineCall } from '../service/call.ts';
import type { Session } from '../service/session.ts';
import { stackablePair, stackedPair, stackingOf, type Stackable } from './stacking.ts';

/** Of the memory bound, for one cube. Before and after are kept apart from other results, which would push them out. */
const CUBE_SHARE = 0.08;

const caches = new WeakMap<Survey, ResultCache>();

function cubeOf(
  job: Job,
  { survey, jobs }: Session,
  { key, source }: Stackable,
  options: Omit<StackOptions, 'by'>,
): Promise<Cube> {
  if (!caches.has(survey)) caches.set(survey, new ResultCache(2 * CUBE_SHARE * jobs.memoryBytes));
  const cache = caches.get(survey)!;
  return cache.get([key, options], () => stackCube(job, source(), options, 0.49 * cache.budgetBytes));
}

export const cubeCalls = {
  /** A value for each bin, at the sample nearest `time` in seconds. The first call stacks both cubes. */
  timeSlices: defineCall(stackedPair.extend({ time: z.number() }), async ({ time, ...pair }, context) => {
    const { session, viewJob } = context;
    const { options, ...about } = await stackingOf(context, pair);
    const { before, after, moved } = await stackablePair(context, pair);
    const cubes = await viewJob(async (job) => [
      await cubeOf(job.part(0, 0.5), session, before, options),
      await cubeOf(job.part(0.5, 1), session, after, options),
    ]);
    const axis = cubes[1].time;
    const sample = clamp(Math.round((time - axis.start) / axis.interval), 0, axis.samples - 1);
    return {
      axis,
      sample,
      before: timeSlice(cubes[0], sample),
      after: timeSlice(cubes[1], sample),
      ...about,
      moved,
      muted: Boolean(options.mute),
    };
  }),

  stackedCube: defineCall(
    stackedPair.extend({ which: z.enum(['before', 'after']), megabytes: z.number().positive().max(512) }),
    async ({ which, megabytes, ...pair }, context) => {
      const { session, viewJob } = context;
      const { options } = await stackingOf(context, pair);
      const stackable = (await stackablePair(context, pair))[which];
      const cube = await viewJob((job) => cubeOf(job, session, stackable, options));
      return cubeVolume(cube, session.survey.bins, megabytes * 2 ** 20);
    },
  ),
};
