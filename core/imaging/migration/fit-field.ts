import { parabolicPeak } from '../../base/numbers.ts';
import { solveRowsHere } from '../../inversion/least-squares.ts';
import { RowWriter, type Rows } from '../../inversion/rows.ts';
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
/** The gain in chi-squared under which a round stops. */
const TOLERANCE = 1e-6;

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

function smoothness(start: VelocityField, spacing: number): Rows {
  const knots = start[0].times.length;
  const equations = new RowWriter(start.length * knots);
  start.forEach(({ x, y, velocities }, site) => {
    const distances = start.map((other) => Math.hypot(other.x - x, other.y - y));
    const reach = NEIGHBOURHOOD * Math.min(...distances.filter((distance) => distance > 0));
    const neighbours = [...distances.keys()].filter((other) => other !== site && distances[other] <= reach);
    velocities.forEach((velocity, knot) => {
      const at = site * knots + knot;
      equations.hold(at, Math.log(velocity), SPREAD.start);
      if (knot > 0 && knot < knots - 1) {
        [1, -2, 1].forEach((factor, k) => equations.term(at + k - 1, factor));
        equations.equals(0, SPREAD.bend);
      }
      // Each pair is met from both ends.
      for (const other of neighbours)
        equations.tie(at, other * knots + knot, (Math.SQRT2 * SPREAD.lateral * distances[other]) / spacing);
    });
  });
  return equations.finish();
}

/**
 * Draws a field onto the ridges of its sites' semblance, as closely as each ridge is sharp. Picks alone are too few
 * where the fold is low, and smoothing them cuts the corner where the velocity starts to rise. The functions share
 * their times, which are evenly spaced from zero. Sites `spacing` metres apart are expected to differ by
 * `SPREAD.lateral`.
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
  const observe = (equations: RowWriter, { time, window }: VelocityPanel, site: number): void =>
    crests[site].forEach((here, sample) => {
      const place = (time.start + sample * time.interval) / times[1];
      const [at, share] = [site * knots + Math.floor(place), place % 1];
      if (place <= 0 || place >= knots - 1 || here.length === 0) return;
      const distance = ({ logVelocity }: Crest): number =>
        Math.abs(logVelocity - (1 - share) * logs[at] - share * logs[at + 1]);
      const nearest = here.reduce((best, crest) => (distance(crest) < distance(best) ? crest : best));
      const weight = (nearest.precision * time.interval) / window / (1 + (distance(nearest) / CAPTURE) ** 4);
      equations.term(at, 1 - share);
      equations.term(at + 1, share);
      equations.equals(nearest.logVelocity, 1 / Math.sqrt(weight));
    });
  for (let round = 0; round < ROUNDS; round++) {
    const observed = new RowWriter(logs.length);
    panels.forEach((panel, site) => observe(observed, panel, site));
    solveRowsHere([expected, observed.finish()], logs, TOLERANCE);
  }
  return start.map((one, site) => ({
    ...one,
    velocities: times.map((_, knot) => Math.exp(logs[site * knots + knot])),
  }));
}
