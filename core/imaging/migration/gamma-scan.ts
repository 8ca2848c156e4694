import { InputError } from '../../base/errors.ts';
import { defineTask, type Job } from '../../base/job.ts';
import { dot, extent, parabolicPeak } from '../../base/numbers.ts';
import { allocateBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { formGathers } from '../../mapping/gathers.ts';
import type { Place } from '../../mapping/places.ts';
import { timeRelation } from '../../mapping/time-relations.ts';
import { spreadOut } from '../../moveout/analysis-sites.ts';
import { analysisSource, periodOf } from '../../moveout/pick-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { is3d } from '../../survey/survey.ts';
import type { TraceSource } from '../../survey/trace-source.ts';
import { KirchhoffNmo } from './kirchhoff.ts';
import { imageHyperbolas } from './migrate.ts';
import { planMigration, type Migration, type MigrationChoices } from './plan.ts';
import { cspSites } from './sites.ts';

export interface GammaScan {
  readonly gamma: number;
  /** Every value that was tried, rising, with its share of the greatest stack power. */
  readonly trials: readonly { readonly gamma: number; readonly power: number }[];
}

/** Ratios between trials of 1 + gamma, which scales the hyperbolas' velocity: first over the range, then at the best. */
const COARSE_STEP = 1.03;
const FINE_STEP = 1.0075;
const FINE_REACH = 4;
const MOST_PLACES = { line: 40, area: 6 };

/** The power of the image at some places. Weights are those of one velocity for all trials, so that none is favoured. */
export const gammaTrialTask = defineTask('imaging/gamma-trial', (trial: { migration: Migration; places: Place[] }) =>
  withHeap(() => {
    const { migration, places } = trial;
    const { source, mapping, summation, time } = migration;
    const image = allocateBlock(places.length, time.samples);
    const nmo = new KirchhoffNmo(summation, time.samples);
    const relation = timeRelation(source.survey, mapping);
    const hyperbolasAt = imageHyperbolas(migration);
    formGathers(source, mapping, relation, places).forEach((gather, row) => {
      nmo.aim(hyperbolasAt(places[row])).stack(gather, image, row);
    });
    return dot(image.data, image.data) / (1 + mapping.gamma) ** (summation.areal ? 4 : 2);
  }),
);

/** Finds the Vp / Vs at which converted waves stack best on CSP gathers, given the P velocities. */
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
  const measure = async (part: Job, gammas: number[]): Promise<GammaScan['trials']> => {
    const inputs = gammas.map((gamma) => ({
      migration: planMigration(source, velocity, { ...choices, aperture, gamma }),
      places,
    }));
    const powers: number[] = [];
    await part.each('Scanning gamma', gammaTrialTask, inputs, (power) => powers.push(power));
    return gammas.map((gamma, k) => ({ gamma, power: powers[k] }));
  };
  const bestOf = (trials: GammaScan['trials']): number =>
    trials.reduce((best, { power }, k) => (power > trials[best].power ? k : best), 0);

  const ratio = (1 + greatest) / (1 + least);
  const steps = Math.ceil(Math.log(ratio) / Math.log(COARSE_STEP));
  const range = Array.from({ length: steps + 1 }, (_, k) => (1 + least) * ratio ** (k / steps) - 1);
  const coarse = await measure(job.part(0, 0.75), range);
  const near = (step: number): number => (1 + coarse[bestOf(coarse)].gamma) * FINE_STEP ** (step - FINE_REACH) - 1;
  const fine = await measure(
    job.part(0.75, 1),
    Array.from({ length: 2 * FINE_REACH + 1 }, (_, k) => near(k)),
  );
  const best = bestOf(fine);
  const peak =
    best % (2 * FINE_REACH) ? parabolicPeak(fine[best - 1].power, fine[best].power, fine[best + 1].power) : 0;
  const trials = [...coarse, ...fine.toSpliced(FINE_REACH, 1)].sort((a, b) => a.gamma - b.gamma);
  const most = extent(trials.map(({ power }) => power))[1] || 1;
  const gamma = Number(Math.min(greatest, Math.max(least, near(best + peak))).toFixed(3));
  if (gamma === least || gamma === greatest) {
    job.warn(`The best gamma, ${gamma}, is at the end of the scan. Check the P velocities, or widen the scan.`);
  }
  return { gamma, trials: trials.map((trial) => ({ ...trial, power: trial.power / most })) };
}
