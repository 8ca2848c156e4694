// The usual ways to lay out a survey, and changes that compose with any of them.
import { chooseDistinct, createRandom } from '../base/random.ts';
import { keepTraces, layoutOf, moveStations, type Layout, type Point, type Shot } from './layout.ts';

export interface LineOptions {
  readonly shots: number;
  readonly channels: number;
  /** Metres between receivers; 25 by default. */
  readonly spacing?: number;
  /** Receiver intervals between shots; 2 by default. */
  readonly shotStep?: number;
}

const count = (total: number): number[] => Array.from({ length: total }, (_, index) => index);

/** A spread that rolls along a line from x = 0, with the shot `shotAt` receiver intervals past its first channel. */
function rollingSpread({ shots, channels, spacing = 25, shotStep = 2 }: LineOptions, shotAt: number): Layout {
  const at = (station: number): Point => ({ x: station * spacing, y: 0, z: 0 });
  return layoutOf(
    count(shots).map((shot) => ({
      source: at(shot * shotStep + shotAt),
      receivers: count(channels).map((channel) => shot * shotStep + channel),
    })),
    count((shots - 1) * shotStep + channels).map(at),
  );
}

/** The shot is in the middle of the spread: on a receiver if the channels are odd, else between two. */
export function splitSpread(options: LineOptions): Layout {
  return rollingSpread(options, (options.channels - 1) / 2);
}

/** The shot is `gap` receiver intervals past the last channel. */
export function endOn(options: LineOptions & { readonly gap?: number }): Layout {
  return rollingSpread(options, options.channels - 1 + (options.gap ?? 2));
}

export interface OrthogonalOptions {
  /** Wanted; the layout has the nearest number that fills whole source lines. */
  readonly shots: number;
  /** Wanted; the live patch has the nearest number that makes it about square. */
  readonly channels: number;
  /** Metres between stations on a line; 50 by default. */
  readonly spacing?: number;
  /** Station intervals between lines; 4 by default. */
  readonly lineStep?: number;
}

/** Receiver lines along x and source lines along y, with a full patch that rolls with the shot. */
export function orthogonal3d({ shots, channels, spacing = 50, lineStep = 4 }: OrthogonalOptions): Layout {
  const liveLines = Math.max(2, Math.round(Math.sqrt(channels / lineStep)));
  const livePerLine = Math.max(2, Math.round(channels / liveLines));
  const sourceLines = Math.max(1, Math.round(Math.sqrt(shots / lineStep)));
  const shotsPerLine = Math.ceil(shots / sourceLines);
  const perLine = (sourceLines - 1) * lineStep + livePerLine;
  const lines = Math.ceil(shotsPerLine / lineStep) + liveLines - 1;
  const receivers = count(lines * perLine).map((index) => ({
    x: (index % perLine) * spacing,
    y: Math.floor(index / perLine) * lineStep * spacing,
    z: 0,
  }));
  const shotAt = (line: number, point: number): Shot => {
    const corner = Math.floor(point / lineStep) * perLine + line * lineStep;
    return {
      source: {
        x: (line * lineStep + Math.floor(livePerLine / 2) - 0.5) * spacing,
        y: ((Math.floor(liveLines / 2) - 1) * lineStep + point + 0.5) * spacing,
        z: 0,
      },
      receivers: count(liveLines * livePerLine).map(
        (channel) => corner + Math.floor(channel / livePerLine) * perLine + (channel % livePerLine),
      ),
    };
  };
  return layoutOf(
    count(sourceLines).flatMap((line) => count(shotsPerLine).map((point) => shotAt(line, point))),
    receivers,
  );
}

export interface VerticalArrayOptions {
  readonly shots: number;
  readonly channels: number;
  /** Metres between shots, which start at x = 0; 25 by default. */
  readonly spacing?: number;
  /** By default the middle of the shots. */
  readonly wellX?: number;
  readonly firstDepth?: number;
  readonly depthStep?: number;
}

/** Shots along the surface into receivers down a well or a cable. */
export function verticalArray(options: VerticalArrayOptions): Layout {
  const { shots, channels, spacing = 25, firstDepth = 100, depthStep = 10 } = options;
  const { wellX = ((shots - 1) * spacing) / 2 } = options;
  return layoutOf(
    count(shots).map((shot) => ({ source: { x: shot * spacing, y: 0, z: 0 }, receivers: count(channels) })),
    count(channels).map((level) => ({ x: wellX, y: 0, z: -firstDepth - level * depthStep })),
  );
}

export interface GapOptions {
  /** Share of the shots that are skipped; a fifth by default. */
  readonly missingShots?: number;
  /** Stretches without receivers, as at a road or a river; 2 by default. */
  readonly gaps?: number;
  /** Receivers lost to each gap; 4 by default. */
  readonly gapLength?: number;
  /** Metres by which a station may stand off its peg, along the line. */
  readonly scatter?: number;
  readonly seed?: number;
}

export function withGaps(layout: Layout, options: GapOptions = {}): Layout {
  const { missingShots = 0.2, gaps = 2, gapLength = 4, scatter = 0, seed = 1 } = options;
  const { source, receiver } = layout.stations;
  const random = createRandom(seed);
  const skipped = new Set(chooseDistinct(random, source.count, Math.round(missingShots * source.count)));
  const starts = count(gaps).map((gap) => Math.round(((gap + random.uniform(0.7, 1.3)) * receiver.count) / (gaps + 1)));
  const inGap = (station: number): boolean => starts.some((start) => station >= start && station < start + gapLength);
  const kept = keepTraces(layout, (from, to) => !skipped.has(from) && !inGap(to));
  return moveStations(kept, (point) => ({ ...point, x: point.x + random.uniform(-scatter, scatter) }));
}

/** Bends a line from side to side by up to `swing` metres, as a road would. */
export function crooked(layout: Layout, { swing, wavelength }: { swing: number; wavelength: number }): Layout {
  return moveStations(layout, ({ x, y, z }) => {
    const phase = (2 * Math.PI * x) / wavelength;
    return { x, y: y + swing * (0.8 * Math.sin(phase) + 0.2 * Math.sin(2.7 * phase + 1)), z };
  });
}

/** Raises every station by the surface's elevation there. */
export function withTopography(layout: Layout, elevation: (x: number, y: number) => number): Layout {
  return moveStations(layout, ({ x, y, z }) => ({ x, y, z: z + elevation(x, y) }));
}

/** Where a layout lies on the map. The earth turns with it, so its traces do not change. */
export interface Placement {
  /** Degrees clockwise from north to the layout's x axis; 90 leaves it unturned. */
  readonly azimuth: number;
  readonly east?: number;
  readonly north?: number;
}

export function placeOnMap(layout: Layout, { azimuth, east = 0, north = 0 }: Placement): Layout {
  const [sine, cosine] = [Math.sin((azimuth * Math.PI) / 180), Math.cos((azimuth * Math.PI) / 180)];
  return moveStations(layout, ({ x, y, z }) => ({
    x: east + x * sine - y * cosine,
    y: north + x * cosine + y * sine,
    z,
  }));
}
