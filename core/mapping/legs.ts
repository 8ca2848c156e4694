import { allocate } from '../kernels/heap.ts';
import { bySide, SIDES, type BySide, type Geometry } from '../survey/survey.ts';
import type { TraveltimeColumn } from './relation.ts';

/** Traveltimes from the stations of some traces to the levels below one CSP, found once for each station. */
export class LegTable {
  readonly levels: number;
  /** A row of `levels` times per station, sources first. */
  readonly times: Float32Array;
  /** Seconds from each row's station up to the datum. */
  readonly delays: Float32Array;
  /** Each trace's rows in the table. */
  readonly rowOf: BySide<Int32Array>;
  readonly #stations: BySide<Int32Array>;

  constructor(geometry: Geometry, traces: Int32Array, levels: number) {
    const used = bySide((): number[] => []);
    let rows = 0;
    this.rowOf = bySide((side) => {
      const rowOfStation = new Map<number, number>();
      return traces.map((trace) => {
        const station = geometry.stations[side].ofTrace[trace];
        if (!rowOfStation.has(station)) {
          rowOfStation.set(station, rows++);
          used[side].push(station);
        }
        return rowOfStation.get(station)!;
      });
    });
    this.#stations = bySide((side) => Int32Array.from(used[side]));
    this.levels = levels;
    this.times = allocate(Float32Array, rows * levels);
    this.delays = new Float32Array(rows);
  }

  fill(column: TraveltimeColumn): void {
    let first = 0;
    for (const side of SIDES) {
      const end = first + this.#stations[side].length;
      const times = this.times.subarray(first * this.levels, end * this.levels);
      column.legs(side, this.#stations[side], times, this.delays.subarray(first, end));
      first = end;
    }
  }
}
