import { InputError } from '../../base/errors.ts';
import { defineTask, type Job } from '../../base/job.ts';
import { dot, extent, sum } from '../../base/numbers.ts';
import { allocateBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { formGathers } from '../../mapping/gathers.ts';
import type { Place } from '../../mapping/places.ts';
import { timeRelation } from '../../mapping/time-relations.ts';
import { spreadOut } from '../../moveout/analysis-sites.ts';
import { analysisSource, periodOf } from '../../moveout/pick-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { is3d } from '../../survey/survey.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import { offsetClasses } from './csp-semblance.ts';
import { KirchhoffNmo, shapeWavelet } from './kirchhoff.ts';
import { imageHyperbolas } from './migrate.ts';
import { planMigration, type Migration, type MigrationChoices } from './plan.ts';
import { cspSites } from './sites.ts';

export interface GammaScan {
  readonly gamma: number;
  /** Every value that was tried, rising, with its semblance. */
  readonly trials: readonly { readonly gamma: number; readonly semblance: number }[];
}

/**
 * Ratios between trials of 1 + gamma, which scales the hyperbolas' velocity: first over the range, then at the best.
 */
const COARSE_STEP = 1.03;
const FINE_STEP = 1.0075;
const FINE_REACH = 4;
const MOST_PLACES = { line: 20, area: 6 };
const OFFSET_CLASSES = 3;
/** The top of a peak, as a share of the scan's range of semblance. */
const PEAK_SHARE = 0.2;

interface GammaTrial {
  readonly migration: Migration;
  readonly classes: readonly Int32Array[];
  readonly places: readonly Place[];
}

/**
 * How alike the images from different offsets are, at some places. Their power would not do: the right gamma takes a
 * scatterer's energy away from every place but its own.
 */
export const gammaTrialTask = defineTask('imaging/gamma-trial', ({ migration, classes, places }: GammaTrial): number =>
  withHeap(() => {
    const { source, mapping, summation, time } = migration;
    const nmo = new KirchhoffNmo(summation, time.samples);
    const relation = timeRelation(source.survey, mapping);
    const hyperbolas = places.map(imageHyperbolas(migration));
    const images = classes.map((traces) => {
      const image = allocateBlock(places.length, time.samples);
      withHeap(() => {
        formGathers({ ...source, traces }, mapping, relation, places).forEach((gather, row) => {
          nmo.aim(hyperbolas[row]).stack(gather, image, row);
        });
      });
      shapeWavelet(image, time.interval, summation.areal);
      return image.data;
    });
    const total = images.reduce((all, image) => all.map((value, at) => value + image[at]));
    return dot(total, total) / (images.length * sum(images.map((image) => dot(image, image))) || 1);
  }),
);

function bestOf(trials: GammaScan['trials']): number {
  return trials.reduce((best, { semblance }, k) => (semblance > trials[best].semblance ? k : best), 0);
}

/**
 * The centroid of the highest peak's top. With short offsets the top is flat, and its highest point is left to noise.
 */
function centreOfPeak(trials: GammaScan['trials']): number {
  const best = bestOf(trials);
  const [lowest, highest] = extent(trials.map(({ semblance }) => semblance));
  const level = highest - PEAK_SHARE * (highest - lowest);
  const first = trials.findLastIndex(({ semblance }, k) => k < best && semblance <= level) + 1;
  let [moment, area] = [0, 0];
  for (let k = first; k < trials.length && trials[k].semblance > level; k++) {
    const width = (trials[k + 1] ?? trials[k]).gamma - (trials[k - 1] ?? trials[k]).gamma;
    moment += width * (trials[k].semblance - level) * trials[k].gamma;
    area += width * (trials[k].semblance - level);
  }
  return area > 0 ? moment / area : trials[best].gamma;
}

/** Finds the Vp / Vs at which converted waves of all offsets give the same image, given the P velocities. */
export async function scanGamma(
  job: Job,
  fullSource: TraceSource,
  velocity: VelocityField,
  [least, greatest]: readonly [number, number],
  choices: MigrationChoices,
): Promise<GammaScan> {
  if (!(least < greatest)) throw new InputError('--min-gamma must be less than --max-gamma.');
  const source = analysisSource(fullSource, periodOf(fullSource));
  const middle = Math.sqrt(least * greatest);
  const everywhere = cspSites(source, middle).flatMap((site) => site.places);
  const places = spreadOut(everywhere, MOST_PLACES[is3d(source.survey) ? 'area' : 'line']);
  const { aperture } = planMigration(source, velocity, { ...choices, gamma: middle }).mapping;
  const classes = offsetClasses(source, OFFSET_CLASSES);
  const measure = async (part: Job, gammas: number[]): Promise<GammaScan['trials']> => {
    const inputs = gammas.map((gamma) => ({
      migration: planMigration(source, velocity, { ...choices, aperture, gamma }),
      classes,
      places,
    }));
    const semblances: number[] = [];
    await part.each('Scanning gamma', gammaTrialTask, inputs, (semblance) => semblances.push(semblance));
    return gammas.map((gamma, k) => ({ gamma, semblance: semblances[k] }));
  };

  const ratio = (1 + greatest) / (1 + least);
  const steps = Math.ceil(Math.log(ratio) / Math.log(COARSE_STEP));
  const range = Array.from({ length: steps + 1 }, (_, k) => (1 + least) * ratio ** (k / steps) - 1);
  const coarse = await measure(job.part(0, 0.75), range);
  const near = (step: number): number => (1 + coarse[bestOf(coarse)].gamma) * FINE_STEP ** (step - FINE_REACH) - 1;
  const fine = await measure(
    job.part(0.75, 1),
    Array.from({ length: 2 * FINE_REACH + 1 }, (_, k) => near(k)),
  );
  const inRange = fine.toSpliced(FINE_REACH, 1).filter((trial) => trial.gamma > least && trial.gamma < greatest);
  const trials = [...coarse, ...inRange].sort((a, b) => a.gamma - b.gamma);
  const gamma = Number(centreOfPeak(trials).toFixed(3));
  if (bestOf(trials) % (trials.length - 1) === 0) {
    job.warn(`The best gamma, ${gamma}, is at an end of the scan. Check the P velocities, or widen the scan.`);
  }
  return { gamma, trials };
}
