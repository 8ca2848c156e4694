// Turning-ray tomography: the mesh and the starting gradient that suit the picks.
import { sharedCopy } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { clamp, extent, interpolate, smoothed } from '../../base/numbers.ts';
import { grouped, roughly } from '../../base/wording.ts';
import { Grid, type Points } from '../../inversion/grid.ts';
import { gridded } from '../../inversion/smoothing.ts';
import type { NearSurfaceMethod } from '../fit/pick-fit.ts';
import type { FitOrder, Observations, Site } from '../fit/site.ts';
import { FASTEST_ROCK, lineThrough, type CurvePoint } from '../refraction/branches.ts';
import { Mesh } from './mesh.ts';
import { TomographicFit } from './tomographic-fit.ts';

const ROUNDS = 6;
/**
 * The far slope is that of the mean curve's points from this share on. The start is never more than a little faster.
 */
const FAR = { points: 0.85, slowness: 0.95 };
const PROFILE_PASSES = 6;
/** The top level is this share of a cell thick. Each of the others is thicker than the last by one factor. */
const LEVELS = { top: 0.2, growth: 1.15, most: 24, least: 8 };
/**
 * The mesh reaches this many times as deep as the mean ray of the longest offset, and this share of that offset at
 * least.
 */
const DEPTH = { ofRays: 1.6, ofOffset: 0.15 };
/** Nodes of the top level: for each pick by default, and at most. */
const TOP_NODES = { perPick: 0.25, most: 250_000 };

/**
 * The slopes of the least curve through the origin that only gains speed and fits the points: pooled adjacent
 * violators.
 */
function fallingSlopes(curve: readonly CurvePoint[]): { width: number; slowness: number }[] {
  const runs: { width: number; slowness: number }[] = [];
  curve.forEach(({ offset, time }, k) => {
    let [width, gain] = [offset - (curve[k - 1]?.offset ?? 0), time - (curve[k - 1]?.time ?? 0)];
    while (runs.length > 0 && gain >= runs.at(-1)!.slowness * width) {
      const before = runs.pop()!;
      [width, gain] = [width + before.width, gain + before.width * before.slowness];
    }
    runs.push({ width, slowness: gain / width });
  });
  return runs;
}

/**
 * The ground of level layers that gives the mean curve, by Herglotz and Wiechert's integral: the ray of slowness p
 * turns at the depth (1 / pi) * integral of acosh(slope(x) / p) dx, over the offsets nearer than its own.
 */
function profileOf(curve: readonly CurvePoint[]): { depths: number[]; slowness: number[] } {
  const runs = fallingSlopes(curve.filter(({ offset, time }) => offset > 0 && time > 0));
  // The last few offsets alone say little, and rock that starts too fast would draw the rays down to it.
  const far = lineThrough(curve.slice(Math.min(curve.length - 2, Math.floor(FAR.points * curve.length)))).slowness;
  const slowness = runs.map((run) => Math.max(run.slowness, FAR.slowness * far, 1 / FASTEST_ROCK));
  const depths = slowness.map((p, k) =>
    runs.slice(0, k).reduce((depth, { width }, j) => depth + (width * Math.acosh(slowness[j] / p)) / Math.PI, 0),
  );
  return { depths, slowness };
}

function levelsTo(bottom: number, cell: number): Float64Array {
  const { top, growth, least, most } = LEVELS;
  const count = clamp(Math.ceil(Math.log(1 + (bottom * (growth - 1)) / (top * cell)) / Math.log(growth)), least, most);
  return Float64Array.from(
    { length: count + 1 },
    (_, level) => (bottom * (growth ** level - 1)) / (growth ** count - 1),
  );
}

function meshFor({ cellSize }: FitOrder, { ground, elevation }: Site, picks: Observations, bottom: number): Mesh {
  const [along, across] = [ground.along, ground.across].map((values) =>
    Float64Array.from(
      [picks.source, picks.receiver].flatMap((places) => extent(Float64Array.from(places, (place) => values[place]))),
    ),
  );
  const corners: Points = { along, across };
  const [length, breadth] = [along, across].map(extent).map(([low, high]) => high - low);
  const wanted = Math.min(TOP_NODES.perPick * picks.times.length, TOP_NODES.most / 2);
  const cell = cellSize ?? Math.max(ground.spacing, Math.sqrt((length * breadth) / wanted));
  const top = new Grid(corners, cell);
  if (top.count > TOP_NODES.most) {
    throw new InputError(
      `Cells of ${roughly(cell)} m would be ${grouped(top.count)} on each level. Raise --cell-size.`,
    );
  }
  const inside = Array.from(elevation.keys()).filter((place) => top.holds(ground.along[place], ground.across[place]));
  const [u, v, z] = [ground.along, ground.across, elevation].map((values) =>
    Float64Array.from(inside, (place) => values[place]),
  );
  const surface = sharedCopy(Float64Array, gridded(top, { along: u, across: v }, z));
  return new Mesh({ corners, cell, surface, depths: levelsTo(bottom, Math.min(cell, ground.spacing)) });
}

export const tomographyMethod: NearSurfaceMethod = {
  parameters: ['cellSize', 'modelDepth', 'modelSmoothing', 'baseDepth'],

  async fit(job, order, site, picks, curve) {
    const { depths, slowness } = profileOf(curve);
    const needed = Math.max(
      DEPTH.ofRays * Math.max(depths.at(-1)!, extent(site.depth)[1]),
      DEPTH.ofOffset * curve.at(-1)!.offset,
    );
    const bottom = order.modelDepth ?? needed;
    if (order.baseDepth! > bottom) {
      throw new InputError(
        `The base cannot lie under the model, which is ${roughly(bottom)} m deep. Lower --base-depth, or raise --model-depth.`,
      );
    }
    const mesh = meshFor(order, site, picks, bottom);
    // Kinks of the mean curve, and distorted picks beside the shot, would stay in the model.
    let profile: Float64Array = mesh.depths.map((depth) => interpolate(depths, slowness, depth));
    for (let pass = 0; pass < PROFILE_PASSES; pass++) profile = smoothed(profile);
    const fit = new TomographicFit(order, site, picks, mesh, profile);
    await fit.compare(job);
    await fit.improve(job, ROUNDS);
    return fit;
  },
};
