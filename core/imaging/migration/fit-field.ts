import { dot, parabolicPeak } from '../../base/numbers.ts';
import { semblanceOf, type VelocityPanel } from '../../moveout/semblance.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';

/** What is expected of ln V: its bend from knot to knot, its change between sites, and its departure from the start. */
const SPREAD = { bend: 0.02, lateral: 0.04, start: 0.15 };
/** A ridge counts for half when it lies this far from the field, in ln V. */
const CAPTURE = 0.05;
/** Independent values in a period of a site's gathers, and the least share of their energy that is taken for noise. */
const FREEDOM = 6;
const LEAST_NOISE = 0.03;
/** Semblance that a few classes of offset reach by chance. */
const CHANCE = 0.1;
/** Sites within this many of the least distance are neighbours. */
const NEIGHBOURHOOD = 1.5;
const ROUNDS = 6;
const SWEEPS = 200;

/** A peak of semblance across velocities, at one time. */
interface Crest {
  readonly logVelocity: number;
  /** One over the variance of ln V that a period of such crests leaves: high for a strong and narrow ridge. */
  readonly precision: number;
}

/** The crests at each of a panel's times. */
function crestsOf(panel: VelocityPanel): Crest[][] {
  const { samples } = panel.time;
  const semblance = semblanceOf(panel);
  const logs = Array.from(panel.velocities, Math.log);
  return Array.from({ length: samples }, (_, sample) =>
    logs.flatMap((log, trial) => {
      const [before, here, after] = [-1, 0, 1].map((step) => semblance[(trial + step) * samples + sample]);
      if (!(here > CHANCE && here > before && here >= after)) return [];
      const step = (logs[trial + 1] - logs[trial - 1]) / 2;
      const curvature = (2 * here - before - after) / step ** 2;
      return [
        {
          logVelocity: log + step * parabolicPeak(before, here, after),
          precision: (FREEDOM * curvature * (here - CHANCE)) / (1 + LEAST_NOISE - here),
        },
      ];
    }),
  );
}

/** Asks that the sum of some unknowns, each times its factor, be the target. */
interface Condition {
  readonly terms: readonly (readonly [unknown: number, factor: number])[];
  readonly target: number;
  readonly weight: number;
}

/** Weighted least squares by conjugate gradients, in place. */
function satisfy(conditions: readonly Condition[], values: Float64Array): void {
  const pull = (at: Float64Array, share: number): Float64Array => {
    const total = new Float64Array(values.length);
    for (const { terms, target, weight } of conditions) {
      let misfit = share * target;
      for (const term of terms) misfit -= term[1] * at[term[0]];
      for (const term of terms) total[term[0]] += weight * term[1] * misfit;
    }
    return total;
  };
  const residual = pull(values, 1);
  let direction = residual.slice();
  for (let sweep = 0, size = dot(residual, residual); sweep < SWEEPS && size > 1e-6; sweep++) {
    const change = pull(direction, 0);
    const step = -size / dot(direction, change);
    for (let at = 0; at < values.length; at++) {
      values[at] += step * direction[at];
      residual[at] += step * change[at];
    }
    const kept = dot(residual, residual) / size;
    size *= kept;
    direction = direction.map((value, at) => residual[at] + kept * value);
  }
}

function smoothness(start: VelocityField, spacing: number): Condition[] {
  const knots = start[0].times.length;
  return start.flatMap(({ x, y, velocities }, site) => {
    const distances = start.map((other) => Math.hypot(other.x - x, other.y - y));
    const reach = NEIGHBOURHOOD * Math.min(...distances.filter((distance) => distance > 0));
    const neighbours = [...distances.keys()].filter((other) => other !== site && distances[other] <= reach);
    return velocities.flatMap((velocity, knot): Condition[] => {
      const at = site * knots + knot;
      const bend: Condition['terms'] = [
        [at - 1, 1],
        [at, -2],
        [at + 1, 1],
      ];
      return [
        { terms: [[at, 1]], target: Math.log(velocity), weight: SPREAD.start ** -2 },
        ...(knot > 0 && knot < knots - 1 ? [{ terms: bend, target: 0, weight: SPREAD.bend ** -2 }] : []),
        ...neighbours.map((other): Condition => ({
          terms: [
            [at, 1],
            [other * knots + knot, -1],
          ],
          target: 0,
          weight: (spacing / distances[other] / SPREAD.lateral) ** 2 / 2,
        })),
      ];
    });
  });
}

/**
 * Draws a field onto the ridges of its sites' semblance, as closely as each ridge is sharp. Picks alone are too few where
 * the fold is low, and smoothing them cuts the corner where the velocity starts to rise. The functions share their
 * times, which are evenly spaced from zero. Sites `spacing` metres apart are expected to differ by `SPREAD.lateral`.
 */
export function fitField(start: VelocityField, panels: readonly VelocityPanel[], spacing: number): VelocityField {
  const { times } = start[0];
  const knots = times.length;
  const logs = Float64Array.from(
    start.flatMap(({ velocities }) => velocities),
    Math.log,
  );
  const expected = smoothness(start, spacing);
  const crests = panels.map(crestsOf);
  const observed = ({ time, window }: VelocityPanel, site: number): Condition[] =>
    crests[site].flatMap((here, sample): Condition[] => {
      const place = (time.start + sample * time.interval) / times[1];
      const [at, share] = [site * knots + Math.floor(place), place % 1];
      if (place <= 0 || place >= knots - 1 || here.length === 0) return [];
      const distance = ({ logVelocity }: Crest): number =>
        Math.abs(logVelocity - (1 - share) * logs[at] - share * logs[at + 1]);
      const nearest = here.reduce((best, crest) => (distance(crest) < distance(best) ? crest : best));
      const weight = (nearest.precision * time.interval) / window / (1 + (distance(nearest) / CAPTURE) ** 4);
      return [
        {
          terms: [
            [at, 1 - share],
            [at + 1, share],
          ],
          target: nearest.logVelocity,
          weight,
        },
      ];
    });
  for (let round = 0; round < ROUNDS; round++) satisfy([...expected, ...panels.flatMap(observed)], logs);
  return start.map((one, site) => ({
    ...one,
    velocities: times.map((_, knot) => Math.exp(logs[site * knots + knot])),
  }));
}
