// What is known of the ground apart from the picks. These equations decide all that the rays leave open.
import { clamp } from '../../base/numbers.ts';
import type { RowWriter } from '../../inversion/rows.ts';
import type { FitOrder, Site } from '../fit/site.ts';
import type { Mesh } from './mesh.ts';

/**
 * The likely change of ln(slowness) in the rock: sideways over a station's spacing, and from the starting profile over
 * a level. Slow ground changes more, by the root of its slowness, up to `inSlow` times.
 */
const STEP = { sideways: 0.05, down: 0.07, inSlow: 2, ofProfile: 0.03 };
/**
 * Picks are weighted by their misfit, so a stiff model would confirm itself. The smoothing is therefore eased in
 * proportion to a misfit over this many periods, by a factor of `most` at most.
 */
const EASING = { periods: 0.015, most: 4 };
/** How far ln(slowness) may move in one round, within which rays stay much as they are. */
const ROUND_STEP = 0.5;
/** Uphole times are good to this many seconds, and this share. */
const UPHOLE_ERROR = { seconds: 0.001, share: 0.05 };
const GIVEN_VELOCITY_ERROR = 0.02;

interface Known {
  readonly order: FitOrder;
  readonly site: Site;
  readonly mesh: Mesh;
  /** The slowness of each level at the start, and the unknowns as they are now. */
  readonly start: Float64Array;
  readonly values: Float64Array;
  /** The picks' typical misfit, in periods. */
  readonly misfit: number;
}

/** A node of a coarse level counts for all the ground that it covers. */
function coverOf({ site, mesh }: Known, level: number): number {
  const { cell, rows } = mesh.levels[level];
  return Math.sqrt((cell / site.ground.spacing) ** (rows > 1 ? 2 : 1));
}

function sidewaysStep(known: Known, level: number): number {
  const { site, mesh, start } = known;
  const slow = Math.min(STEP.inSlow, Math.sqrt(start[level] / start.at(-1)!));
  return (slow * STEP.sideways * mesh.levels[level].cell) / site.ground.spacing / coverOf(known, level);
}

function expectSmooth(equations: RowWriter, known: Known): void {
  const { order, mesh, start, values, misfit } = known;
  const looseness = (clamp(misfit / EASING.periods, 1, EASING.most) * 100) / (order.modelSmoothing ?? 100);
  mesh.levels.forEach((grid, level) => {
    const [first, sideways] = [mesh.first[level], looseness * sidewaysStep(known, level)];
    for (const { one, other } of grid.links) equations.tie(first + one, first + other, sideways);
    const { along, across } = grid.nodes;
    // What all nodes share of their departure from the start is an unknown of its own, so that it is weighed once.
    const shared = mesh.first.at(-1)! + level;
    equations.hold(shared, 0, STEP.ofProfile);
    for (let node = 0; node < grid.count; node++) {
      equations.hold(first + node, values[first + node], ROUND_STEP);
      if (level === mesh.levels.length - 1) continue;
      equations.term(first + node, 1);
      equations.term(shared, -1);
      mesh.levels[level + 1].spread(along[node], across[node], mesh.first[level + 1], -1, equations.term);
      equations.equals(Math.log(start[level] / start[level + 1]), (looseness * STEP.down) / coverOf(known, level));
    }
  });
}

function expectUpholes(equations: RowWriter, { order, site, mesh, values }: Known): void {
  const { along, across } = site.ground;
  order.details.source.uphole.forEach((uphole, source) => {
    if (!(uphole > 0 && site.depth[source] > 0)) return;
    let target = uphole;
    mesh.spreadDown(along[source], across[source], 0, site.depth[source], (node, length) => {
      const time = length * Math.exp(values[node]);
      equations.term(node, time);
      target -= time * (1 - values[node]);
    });
    equations.equals(target, Math.hypot(UPHOLE_ERROR.seconds, UPHOLE_ERROR.share * uphole));
  });
}

export function expectGround(equations: RowWriter, known: Known): void {
  expectSmooth(equations, known);
  expectUpholes(equations, known);
  const { order, mesh } = known;
  for (let node = mesh.first[0]; order.weathering && node < mesh.first[1]; node++)
    equations.hold(node, -Math.log(order.weathering.velocity), GIVEN_VELOCITY_ERROR);
}
