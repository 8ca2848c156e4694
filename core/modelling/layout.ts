import { sharedArray, sharedCopy } from '../base/arrays.ts';
import { bySide, type BySide, type Stations } from '../survey/survey.ts';

/** Metres, with z up. Lines run along x. */
export interface Point {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export type LayoutStations = Pick<Stations, 'count' | 'x' | 'y' | 'z' | 'ofTrace'>;

/** Where a synthetic survey's stations stand, and which pair made each trace. Traces are in shot order. */
export interface Layout {
  readonly traceCount: number;
  readonly stations: BySide<LayoutStations>;
  /** Each trace's number within its shot, from 1. */
  readonly channel: Int32Array;
}

export interface Shot {
  readonly source: Point;
  /** Indices into the list of receivers. */
  readonly receivers: readonly number[];
}

function stationsAt(points: readonly Point[], ofTrace: Int32Array): LayoutStations {
  const column = (axis: keyof Point): Float64Array =>
    sharedCopy(
      Float64Array,
      points.map((point) => point[axis]),
    );
  return { count: points.length, x: column('x'), y: column('y'), z: column('z'), ofTrace };
}

/** Any layout at all. Receivers that no shot uses are left out. */
export function layoutOf(shots: readonly Shot[], receivers: readonly Point[]): Layout {
  const recorded = shots.filter((shot) => shot.receivers.length > 0);
  const isUsed = new Uint8Array(receivers.length);
  for (const shot of recorded) for (const receiver of shot.receivers) isUsed[receiver] = 1;
  const used: Point[] = [];
  const renumbered = receivers.map((point, index) => (isUsed[index] ? used.push(point) - 1 : -1));

  const traceCount = recorded.reduce((total, shot) => total + shot.receivers.length, 0);
  const ofTrace = bySide(() => sharedArray(Int32Array, traceCount));
  const channel = sharedArray(Int32Array, traceCount);
  let trace = 0;
  for (const [source, shot] of recorded.entries()) {
    for (let k = 0; k < shot.receivers.length; k++, trace++) {
      ofTrace.source[trace] = source;
      ofTrace.receiver[trace] = renumbered[shot.receivers[k]];
      channel[trace] = k + 1;
    }
  }
  const points = { source: recorded.map((shot) => shot.source), receiver: used };
  return { traceCount, channel, stations: bySide((side) => stationsAt(points[side], ofTrace[side])) };
}

export function stationPoint({ x, y, z }: LayoutStations, station: number): Point {
  return { x: x[station], y: y[station], z: z[station] };
}

/** The same traces, with every station moved. */
export function moveStations(layout: Layout, move: (point: Point) => Point): Layout {
  const moved = (stations: LayoutStations): LayoutStations =>
    stationsAt(
      Array.from({ length: stations.count }, (_, station) => move(stationPoint(stations, station))),
      stations.ofTrace,
    );
  return { ...layout, stations: bySide((side) => moved(layout.stations[side])) };
}

/** The traces for which `keep` holds. Stations that are left with none go too. */
export function keepTraces(layout: Layout, keep: (source: number, receiver: number) => boolean): Layout {
  const { source, receiver } = layout.stations;
  const shots = Array.from({ length: source.count }, (_, station) => ({
    source: stationPoint(source, station),
    receivers: [] as number[],
  }));
  for (let trace = 0; trace < layout.traceCount; trace++) {
    const [from, to] = [source.ofTrace[trace], receiver.ofTrace[trace]];
    if (keep(from, to)) shots[from].receivers.push(to);
  }
  return layoutOf(
    shots,
    Array.from({ length: receiver.count }, (_, station) => stationPoint(receiver, station)),
  );
}
