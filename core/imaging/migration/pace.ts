// How long a migration will take.
import type { Job } from '../../base/job.ts';
import { sum } from '../../base/numbers.ts';
import { duration } from '../../base/wording.ts';
import { tracesNear } from '../../mapping/gathers.ts';
import type { Gathering } from '../../mapping/patch-gathers.ts';
import { placesOf, type CspGrid } from '../../mapping/places.ts';
import { spreadOut } from '../../moveout/analysis-sites.ts';

const COUNTED_TRACES = 2000;
/** A run that has more seconds than this to go says so. */
const LONG_SECONDS = 60;

/** Each tile's pairs of a trace and a CSP, as a share of those of all the tiles. */
export function workShares({ source, mapping }: Gathering, grid: CspGrid, tiles: readonly Int32Array[]): number[] {
  const some = { ...source, traces: Int32Array.from(spreadOut(source.traces, COUNTED_TRACES)) };
  const pairs = tiles.map(
    (tile) => tile.length * (1 + tracesNear(some, mapping, placesOf(source.survey, grid, tile)).length),
  );
  const total = sum(pairs);
  return pairs.map((count) => count / total);
}

/** An order in which any first few tiles are spread over the grid, so that their pace is that of the whole. */
export function scattered<Tile>(tiles: readonly Tile[]): Tile[] {
  const golden = (Math.sqrt(5) - 1) / 2;
  const turn = (k: number): number => ((k + 1) * golden) % 1;
  return [...tiles.keys()].sort((a, b) => turn(a) - turn(b)).map((k) => tiles[k]);
}

/** Takes each tile's seconds in turn, and tells the user of a long run once every thread has done three tiles. */
export function forecaster(job: Pick<Job, 'threads' | 'warn'>, sharesOf: () => number[]): (seconds: number) => void {
  const { threads } = job;
  const taken: number[] = [];
  return (seconds) => {
    if (taken.push(seconds) !== 3 * threads) return;
    // A thread's first tile is slow, since its code is still being compiled.
    const shares = sharesOf();
    const pace = sum(taken.slice(threads)) / sum(shares.slice(threads, taken.length));
    const left = (pace * sum(shares.slice(taken.length))) / threads;
    if (left <= LONG_SECONDS) return;
    job.warn(
      `The migration will take about ${duration(left)} more. If you stop it, the same run goes on from where it was. ` +
        'Velocities can be tried first on a part of the image.',
    );
  };
}
