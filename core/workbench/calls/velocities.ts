import { resolve } from 'node:path';
import { z } from 'zod';
import { indexRange } from '../../base/arrays.ts';
import { runTask } from '../../base/job.ts';
import { clamp } from '../../base/numbers.ts';
import { writeWholeOutput } from '../../base/output-file.ts';
import { velocityCsv } from '../../formats/text/velocity-table.ts';
import { velocityRange } from '../../mapping/plan.ts';
import { withGamma } from '../../moveout/converted-waves.ts';
import { intervalVelocities } from '../../moveout/dix.ts';
import { stack } from '../../moveout/stack.ts';
import { velocityAt, velocitySampler, type VelocityField } from '../../moveout/velocity-field.ts';
import { signatureNote } from '../../survey/tables/statics-signature.ts';
import { velocityTableParameters } from '../../survey/tables/parameters.ts';
import { binsOfLine } from '../../views/bin-line.ts';
import { cspTask, narrowed, type CspChoice, type OffsetGather } from '../../views/csp.ts';
import { cmpSemblanceTask, cspSemblanceTask, flatten, readSupergather } from '../../views/velocity-analysis.ts';
import { defineCall, type CallContext } from '../service/call.ts';
import { chosenVelocity } from '../solving/velocity-choice.ts';
import { filePath, iterationId, velocityField } from './inputs.ts';
import { agcWindowOf } from './stacking.ts';
import {
  automaticPicks,
  beforeEdits,
  binLine,
  binNumber,
  cacheOf,
  gammaOf,
  requireBin,
  sourceOf,
  viewVelocity,
} from './view-context.ts';

/** The gather that velocities are picked on: a CSP gather given an aperture, else the CMPs within `margin` bins. */
const analysisSite = z.strictObject({
  bin: binNumber,
  iteration: iterationId,
  margin: z.int().min(0).max(20).default(0),
  aperture: z.number().positive().max(1e6).optional(),
});
/** The largest (t - t0) / t0 that is kept. */
const stretch = z.number().positive().default(0.5);

/** Trial velocities reach these factors beyond the automatic picks. */
const RANGE_FACTORS = [0.6, 1.5];
/** In m/s, where nothing could be picked. */
const WIDE_RANGE = [300, 6000] as const;
/** The velocity section is smooth, so this many samples draw it. */
const SECTION_SAMPLES = 200;
const STACK_FACTORS = [0.8, 0.9, 1, 1.1, 1.2];
const STACKED_BINS = 11;

type AnalysisSite = z.output<typeof analysisSite>;

async function cspChoiceAt(
  context: CallContext,
  { bin, iteration }: AnalysisSite,
  aperture: number,
): Promise<Required<CspChoice>> {
  const { session } = context;
  requireBin(session.survey, bin);
  const { field: velocity } = await viewVelocity(context, iteration);
  return narrowed({
    source: await sourceOf(context, iteration),
    bin,
    aperture,
    velocity,
    gamma: gammaOf(session, iteration),
  });
}

async function gatherAt(context: CallContext, site: AnalysisSite): Promise<OffsetGather> {
  const { session, viewJob } = context;
  requireBin(session.survey, site.bin);
  if (site.aperture === undefined) {
    return readSupergather(
      await sourceOf(context, site.iteration),
      site.bin,
      site.margin,
      gammaOf(session, site.iteration),
    );
  }
  const choice = await cspChoiceAt(context, site, site.aperture);
  return cacheOf(session).get(['csp', site, session.versionOf(site.iteration), choice.velocity], () =>
    viewJob((job) => runTask(job, 'Forming the CSP gather', cspTask, choice)),
  );
}

/** The picks being edited; until there are any, what stacks would use. */
async function fieldOf(context: CallContext, picks: VelocityField, iteration: number): Promise<VelocityField> {
  return picks.length ? picks : (await viewVelocity(context, iteration)).field;
}

export const velocityCalls = {
  semblance: defineCall(
    z.strictObject({
      site: analysisSite,
      stretch,
      slowest: z.number().positive().optional(),
      fastest: z.number().positive().optional(),
    }),
    async ({ site, stretch, slowest, fastest }, context) => {
      const { trend, functions } = await automaticPicks(context, beforeEdits(context.session, site.iteration));
      const usual = functions.length
        ? velocityRange(trend).map((velocity, k) => velocity * RANGE_FACTORS[k])
        : WIDE_RANGE;
      const low = slowest ?? Math.min(usual[0], (fastest ?? Infinity) / 2);
      const range = [low, Math.max(fastest ?? Math.max(usual[1], 1.5 * low), 1.01 * low)] as const;
      const label = 'Scanning velocities';
      return context.viewJob(async (job) =>
        site.aperture === undefined
          ? runTask(job, label, cmpSemblanceTask, { gather: await gatherAt(context, site), range, stretch })
          : runTask(job, label, cspSemblanceTask, { ...(await cspChoiceAt(context, site, site.aperture)), range }),
      );
    },
  ),

  /** The site's gather after moveout correction, and the rms velocity that each sample was given. */
  flattenedGather: defineCall(
    z.strictObject({ site: analysisSite, stretch, picks: velocityField }),
    async ({ site, stretch, picks }, context) => {
      const gather = await gatherAt(context, site);
      const { bins } = context.session.survey;
      const velocities = velocityAt(
        await fieldOf(context, picks, site.iteration),
        bins.x[site.bin],
        bins.y[site.bin],
        gather.time,
      );
      return { gather: flatten(gather, velocities, stretch), velocities };
    },
  ),

  /** A few CMPs of the inline around a bin, stacked with each multiple of the velocities. */
  velocityStacks: defineCall(
    z.strictObject({ bin: binNumber, iteration: iterationId, stretch, picks: velocityField }),
    async ({ bin, iteration, stretch, picks }, context) => {
      const { session, viewJob } = context;
      const { survey } = session;
      requireBin(survey, bin);
      const { columns } = survey.bins;
      const count = Math.min(columns, STACKED_BINS);
      const keys = indexRange(bin - (bin % columns) + clamp((bin % columns) - (count >> 1), 0, columns - count), count);
      const [field, mute] = [await fieldOf(context, picks, iteration), session.project.stackMute()];
      const shared = {
        by: 'cmp',
        keys,
        mute,
        stretch: mute ? undefined : stretch,
        agc: agcWindowOf(session, iteration),
        gamma: gammaOf(session, iteration),
      } as const;
      const source = await sourceOf(context, iteration);
      const samples = new Float32Array(STACK_FACTORS.length * count * survey.time.samples);
      await viewJob(async (job) => {
        for (const [k, factor] of STACK_FACTORS.entries()) {
          const velocity = field.map((each) => ({
            ...each,
            velocities: each.velocities.map((value) => factor * value),
          }));
          samples.set((await stack(job, source, { ...shared, velocity })).samples, k * count * survey.time.samples);
        }
      });
      return { time: survey.time, samples, factors: STACK_FACTORS, bins: keys };
    },
  ),

  /** What stacks of the iteration use, as plain stacking velocities that can be edited. */
  velocitiesInUse: defineCall(z.strictObject({ iteration: iterationId }), async ({ iteration }, context) => {
    const { field, ...about } = await viewVelocity(context, iteration);
    return { field: withGamma(field), ...about };
  }),

  /** Rms or interval velocity under each bin of a line, as a trace. */
  velocitySection: defineCall(
    z.strictObject({ line: binLine, iteration: iterationId, picks: velocityField, interval: z.boolean().optional() }),
    async ({ line, iteration, picks, interval: byDix }, context) => {
      const { survey } = context.session;
      const { start, interval, samples: count } = survey.time;
      const time = { start, interval: (interval * (count - 1)) / (SECTION_SAMPLES - 1), samples: SECTION_SAMPLES };
      const velocitiesAt = velocitySampler(await fieldOf(context, picks, iteration), time);
      const { bins } = binsOfLine(survey, line);
      const samples = new Float32Array(bins.length * time.samples);
      bins.forEach((bin, place) => {
        const velocities = velocitiesAt(survey.bins.x[bin], survey.bins.y[bin]);
        samples.set(byDix ? intervalVelocities(velocities, time) : velocities, place * time.samples);
      });
      return { time, samples, bins };
    },
  ),

  /** None where the data show no velocity. */
  automaticVelocities: defineCall(
    z.strictObject({ iteration: iterationId }),
    async ({ iteration }, context): Promise<VelocityField> => {
      const { field, functions } = await automaticPicks(context, iteration);
      return functions.length ? field : [];
    },
  ),

  importVelocities: defineCall(
    z.strictObject({ path: filePath, table: velocityTableParameters.optional(), iteration: iterationId.optional() }),
    ({ path, table, iteration }, { session, warn }): VelocityField => {
      const corrections = iteration === undefined ? undefined : session.corrections(iteration);
      return chosenVelocity(resolve(path), session.opened, undefined, { ...table, warn }, corrections)!;
    },
  ),

  exportVelocities: defineCall(
    z.strictObject({
      path: filePath,
      picks: velocityField.refine((field) => field.length > 0, 'There are no picks to export.'),
    }),
    ({ path, picks }, { session }) =>
      writeWholeOutput(
        path,
        session.project.inputFiles(),
        velocityCsv(picks, signatureNote(session.project.staticsOfPicks()), session.project.opened.unit),
      ),
  ),
};
