import { InputError } from '../../base/errors.ts';
import { mean } from '../../base/numbers.ts';
import { counted, grouped } from '../../base/wording.ts';
import { partsOfFit } from '../../inversion/least-squares.ts';
import { buffersFor } from '../../inversion/rows.ts';
import { SURE_PICK } from '../first-breaks/agreement.ts';
import type { NearSurfaceMethod } from '../fit/pick-fit.ts';
import type { Weathering } from '../model.ts';
import { pairsOf } from '../pairs.ts';
import { branchesIn, FASTEST_ROCK, fitBranches, LEAST_CONTRAST, type Branch } from './branches.ts';
import { LayeredFit } from './layered-fit.ts';
import { FIRST_BEND } from './layers.ts';
import { weatheringOf } from './weathering.ts';

const MOST_REFRACTORS = 3;
const ROUNDS = 5;
/** In periods. */
const POOR_FIT = 0.1;
/** Another refractor must cut the misfit to this share, carry this share of the picks, and leave no layer thinner. */
const WORTHWHILE = { misfit: 0.85, picks: 0.02, periods: 0.2 };
/** Failing that, it must cut the misfit to this share. */
const DECISIVE_MISFIT = 0.5;
/** Within this share of a period, another refractor is tried only if the mean curve has a bend for it. */
const CLOSE_FIT = 0.03;

/** The misfit that the layers leave by themselves, with each class of offset counted alike. */
function layersMisfit({ layers, picks, scatter }: LayeredFit): number {
  const sizes = picks.classes.map((members, kind) => Math.hypot(scatter[members[0]], layers.values[FIRST_BEND + kind]));
  return Math.exp(mean(sizes.filter(Number.isFinite).map(Math.log)));
}

function isWorthwhile(deeper: LayeredFit, simpler: LayeredFit): boolean {
  const { layers, waves, picks } = deeper;
  const isSeen = (layer: number): boolean =>
    layers.meanThickness(layer) / layers.meanVelocity(layer) > WORTHWHILE.periods * picks.period &&
    waves.filter((wave, pick) => wave === layer + 1 && picks.quality[pick] > SURE_PICK).length >
      WORTHWHILE.picks * waves.length;
  const areSeen = Array.from({ length: layers.refractors }).every((_, layer) => isSeen(layer));
  return layersMisfit(deeper) < (areSeen ? WORTHWHILE.misfit : DECISIVE_MISFIT) * layersMisfit(simpler);
}

function checked(fit: LayeredFit, given?: Weathering): LayeredFit {
  if (given?.from !== 'given' || given.velocity * LEAST_CONTRAST <= fit.rockVelocity) return fit;
  throw new InputError(
    `Weathering of ${grouped(given.velocity)} m/s cannot lie on the refractor that the picks show, of ` +
      `${grouped(Math.round(fit.rockVelocity))} m/s. Give a --weathering-velocity at least a tenth slower, or leave it out.`,
  );
}

/** Adds refractors for as long as the picks bear them out. */
export const layersMethod: NearSurfaceMethod = {
  parameters: ['refractors', 'refractorOffsets', 'weathering'],

  async fit(job, order, site, picks, curve) {
    const ranges = order.refractorOffsets ? pairsOf(order.refractorOffsets, '-')! : [];
    const buffers = buffersFor(partsOfFit(picks.times.length));
    const evidence = (fit: LayeredFit): Weathering =>
      order.weathering ?? weatheringOf(fit, order.details.source.uphole);
    const fitFrom = async (branches: Branch[]): Promise<LayeredFit> => {
      const fit = new LayeredFit(site, picks, { branches, ranges, buffers, weatheringOf: evidence });
      await fit.compare(job);
      await fit.improve(job, ROUNDS);
      return fit;
    };
    if (ranges.length > 0) {
      const branches = branchesIn(curve, ranges);
      return typeof branches === 'string' ? branches : checked(await fitFrom(branches), order.weathering);
    }
    const search = async (mostDirect: number): Promise<LayeredFit | undefined> => {
      let best: { fit: LayeredFit; misfit: number } | undefined;
      for (let refractors = order.refractors ?? 1; refractors <= (order.refractors ?? MOST_REFRACTORS); refractors++) {
        const found = fitBranches(curve, refractors, mostDirect);
        const isClose = best && best.fit.misfit < CLOSE_FIT * picks.period;
        if (!found || (isClose && found.misfit > WORTHWHILE.misfit * best!.misfit)) break;
        const fit = await fitFrom(found.branches);
        if (fit.deepestVelocity > FASTEST_ROCK || (best && !isWorthwhile(fit, best.fit))) break;
        best = { fit, misfit: found.misfit };
      }
      return best?.fit;
    };
    let best = await search(Infinity);
    if (best && best.misfit > POOR_FIT * picks.period) {
      // Under thin weathering, the first refractor can pass for the direct wave, which has no delays to fit with.
      const thin = await search(1);
      if (thin && thin.misfit < DECISIVE_MISFIT * best.misfit) best = thin;
    }
    if (best) return checked(best, order.weathering);
    return `the picks do not show ${order.refractors ? counted(order.refractors, 'refractor') : 'a refractor'}`;
  },
};
