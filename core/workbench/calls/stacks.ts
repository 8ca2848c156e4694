import { z } from 'zod';
import { indexRange } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { spans } from '../../base/job.ts';
import { dot } from '../../base/numbers.ts';
import { spreadOut } from '../../moveout/analysis-sites.ts';
import { stackParameters } from '../../moveout/parameters.ts';
import { stack, type Stack, type StackKind } from '../../moveout/stack.ts';
import { stackNotes, writeStack } from '../../moveout/write-stack.ts';
import { ROOT_ITERATION } from '../../project/project-file.ts';
import { filledGathers } from '../../survey/gathers.ts';
import type { Survey } from '../../survey/survey.ts';
import { binsOfLine, type BinLine } from '../../views/bin-line.ts';
import { gathersBy } from '../../views/gather.ts';
import { defineCall } from '../service/call.ts';
import { checkOutputPath } from '../exports.ts';
import { flowOf, originOf } from '../iterations/lineage.ts';
import { cubeCalls } from './cubes.ts';
import { filePath, iterationId, nothing } from './inputs.ts';
import { agcWindowOf, stackablePair, stackedPair, stackingOf, type Stackable } from './stacking.ts';
import { automaticPicks, beforeEdits, binLine, cacheOf, gammaOf } from './view-context.ts';

/** Samples read to measure what an iteration does to the stack: a fraction of a second's work. */
const SAMPLES_FOR_GAIN = 2 ** 23;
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

const stackKind = z.enum(['cmp', 'source', 'receiver']);

const stackMute = z
  .strictObject({ offsets: z.array(z.number().min(0)).readonly(), times: z.array(z.number()).readonly() })
  .refine(({ offsets, times }) => offsets.length === times.length, 'Give a time for every offset.')
  .refine(({ offsets }) => offsets.every((offset, k) => k === 0 || offset > offsets[k - 1]), 'Offsets must rise.');

export const stackCalls = {
  ...cubeCalls,

  stackPair: defineCall(
    stackedPair.extend({ by: stackKind, line: binLine, page: z.int().min(0).default(0) }),
    async ({ by, line, page, ...pair }, context) => {
      const { session, viewJob } = context;
      const { keys, pages } = keysOf(session.survey, by, line, page);
      const { options: shared, ...about } = await stackingOf(context, pair);
      const options = { ...shared, by, keys };
      const { before, after, moved } = await stackablePair(context, pair);
      return viewJob(async (job) => {
        const stackOf = ({ key, source }: Stackable, from: number): Promise<Stack> =>
          cacheOf(session).get(['stack', key, options], () => stack(job.part(from, from + 0.5), source(), options));
        return {
          before: await stackOf(before, 0),
          after: await stackOf(after, 0.5),
          ...about,
          pages,
          moved,
          muted: Boolean(options.mute),
        };
      });
    },
  ),

  /** Writes one of a pair as SEG-Y, with every bin or station. Returns the number of its traces. */
  exportStack: defineCall(
    stackedPair.extend({
      by: stackKind,
      which: z.enum(['before', 'after']),
      path: filePath,
      datum: stackParameters.shape.datum,
    }),
    async ({ by, which, path, datum, ...pair }, context) => {
      const { session, longJob } = context;
      const inputs = session.project.inputFiles();
      checkOutputPath(path, inputs);
      const { options, origin } = await stackingOf(context, pair);
      const { source } = (await stackablePair(context, pair))[which];
      const notes = stackNotes(
        originOf(session.project, session.iteration(pair[which])),
        origin,
        flowOf(session.project, pair.after),
        options.agc,
      );
      return longJob('Exporting', (job) =>
        writeStack(job, source(), { ...options, by }, path, inputs, { notes, datum, unit: session.opened.unit }),
      );
    },
  ),

  /**
   * The power of an iteration's CMP stack over that of the traces as recorded, on one datum and at a sample of the
   * bins. It uses the iteration's own velocities, so that the figure stays as picks change.
   */
  stackGain: defineCall(z.strictObject({ iteration: iterationId }), ({ iteration }, context) => {
    const { session, viewJob } = context;
    const { survey } = session;
    return cacheOf(session).get(['gain', session.versionOf(iteration)], async () => {
      const velocity =
        session.iteration(iteration).velocity ?? (await automaticPicks(context, beforeEdits(session, iteration))).field;
      const filled = filledGathers(gathersBy(survey, 'cmp'));
      const wanted = Math.ceil((filled.length * SAMPLES_FOR_GAIN) / (survey.live.length * survey.time.samples));
      const options = {
        by: 'cmp',
        keys: Int32Array.from(spreadOut(filled, wanted)),
        velocity,
        agc: agcWindowOf(session, iteration),
        gamma: gammaOf(session, iteration),
      } as const;
      const { before, after } = await stackablePair(context, {
        before: ROOT_ITERATION,
        after: iteration,
        balanced: true,
        oneDatum: true,
      });
      const powerOf = async ({ source }: Stackable): Promise<number> => {
        const { samples } = await viewJob((job) => stack(job, source(), options));
        return dot(samples, samples);
      };
      return (await powerOf(after)) / (await powerOf(before));
    });
  }),

  /** Without points where none has been picked. */
  stackMute: defineCall(nothing, (_, { session }) => session.project.stackMute() ?? { offsets: [], times: [] }),

  saveStackMute: defineCall(stackMute, (mute, { session }) => session.change((project) => project.saveStackMute(mute))),
};
