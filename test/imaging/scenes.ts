// The experiments of the papers, as small surveys. The tests measure them, and the manual's figures show them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { phaseSpeed } from '../../core/imaging/depth/anisotropy.ts';
import { pointScatterers } from '../../core/modelling/earths.ts';
import { layoutOf, type Layout, type Point } from '../../core/modelling/layout.ts';
import { withTopography } from '../../core/modelling/layouts.ts';
import { waveletFor } from '../../core/modelling/wavelet.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { inline } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { writeSegy } from '../support/write-segy.ts';

export const VELOCITY = 3000;

export const count = (total: number) => Array.from({ length: total }, (_, index) => index);

/** A shot at every station of a line from x = 0, into the stations within `reach` of it. */
export function fixedLine(stations: number, spacing: number, reach: number, shotStep = 1): Layout {
  const points = count(stations).map((station) => ({ x: station * spacing, y: 0, z: 0 }));
  const shots = count(stations).filter((station) => station % shotStep === 0);
  return layoutOf(
    shots.map((shot) => ({
      source: points[shot],
      receivers: count(stations).filter((station) => Math.abs(station - shot) <= reach),
    })),
    points,
  );
}

/** One scatterer under the high side of the step, and one under the valley. */
export const STEP_POINTS = [
  { x: 450, y: 0, z: -450 },
  { x: 1150, y: 0, z: -450 },
];

/** Ground at elevation 0 that drops 200 m at x = 800 m. */
export function steppedSurface(folder: string, reach = 16) {
  const drop = (x: number) => -200 * Math.min(1, Math.max(0, (x - 760) / 80));
  return makeSurvey(folder, {
    layout: withTopography(fixedLine(81, 20, reach), drop),
    earth: pointScatterers(STEP_POINTS, VELOCITY),
    time: { samples: 176, interval: 0.004, start: 0 },
    frequency: 25,
  });
}

/** Scatterers every 150 m under x = 1000 m. */
export const EIGHT_POINTS = count(8).map((index) => ({ x: 1000, y: 0, z: -150 * (index + 1) }));

/** Common-offset sections over the eight scatterers, each with a midpoint every 12.5 m from x = 0 to 2000 m. */
export function eightScatterers(folder: string, halfOffsets: readonly number[], samples = 301) {
  const margin = Math.max(...halfOffsets) / 12.5;
  const stations = count(161 + 2 * margin).map((station) => ({ x: (station - margin) * 12.5, y: 0, z: 0 }));
  const shots = stations.map((source, station) => ({
    source,
    receivers: halfOffsets
      .map((half) => half / 12.5)
      .filter((half) => station + half >= margin && station + half <= margin + 160)
      .map((half) => station + 2 * half),
  }));
  return makeSurvey(folder, {
    layout: layoutOf(shots, stations),
    earth: pointScatterers(EIGHT_POINTS, VELOCITY),
    time: { samples, interval: 0.004, start: 0 },
    frequency: 22,
  });
}

export const SHALE = { epsilon: 0.25, delta: 0.1, tilt: 45 };
export const DEEP_POINTS = [400, 700].map((depth) => ({ x: 800, y: 0, z: -depth }));

/** Seconds along a straight ray, as the latest of the plane waves that leave its start together. */
export function tiltedTime(across: number, down: number, { epsilon, delta, tilt }: typeof SHALE) {
  const ray = Math.atan2(across, down) - (tilt * Math.PI) / 180;
  let slowness = 0;
  for (let turn = -0.7; turn <= 0.7; turn += 0.002) {
    slowness = Math.max(slowness, Math.cos(turn) / phaseSpeed(epsilon, delta, ray + turn));
  }
  return (Math.hypot(across, down) * slowness) / VELOCITY;
}

/** Scatterers in rock whose bedding is tilted by 45 degrees. */
export function tiltedShale(folder: string) {
  return scatterersBy(join(folder, 'shale.sgy'), (x, point) => tiltedTime(point.x - x, -point.z, SHALE));
}

/** A line over `DEEP_POINTS`, given the one-way time from a place on the surface to each. */
export function scatterersBy(path: string, timeTo: (x: number, point: Point) => number) {
  const layout = fixedLine(81, 20, 30, 2);
  const { source, receiver } = layout.stations;
  const arrivals = DEEP_POINTS.map((point) => {
    const [down, up] = [source, receiver].map(({ x }) => x.map((at) => timeTo(at, point)));
    return (trace: number) => down[source.ofTrace[trace]] + up[receiver.ofTrace[trace]];
  });
  return writeArrivals(path, layout, 226, 25, arrivals);
}

async function writeArrivals(
  path: string,
  layout: Layout,
  samples: number,
  frequency: number,
  arrivals: ((trace: number) => number)[],
) {
  const { stations, traceCount, channel } = layout;
  const { source, receiver } = stations;
  const time = { samples, interval: 0.004, start: 0 };
  const wavelet = waveletFor(frequency, time.interval);
  const data = new Float32Array(traceCount * samples);
  for (const arrival of arrivals) {
    for (let trace = 0; trace < traceCount; trace++) {
      wavelet.add(data.subarray(trace * samples, (trace + 1) * samples), arrival(trace) / time.interval, 1);
    }
  }
  const [sourceX, receiverX] = [source, receiver].map(({ x, ofTrace }) => Array.from(ofTrace, (station) => x[station]));
  await writeSegy(path, [], { time }, data, {
    sourceX,
    receiverX,
    channel,
    record: source.ofTrace.map((shot) => shot + 1),
  });
  return inline((job) => openSurvey(job, [path]));
}

export const SMALL_HILL_POINT = { x: 300, y: 0, z: -300 };

/** A short line over ground between 0 and 20 m, for tests of the command and the window. */
export function smallHill(folder: string) {
  return makeSurvey(folder, {
    layout: withTopography(fixedLine(41, 20, 8), (x) => 10 + 10 * Math.sin(x / 70)),
    earth: pointScatterers([SMALL_HILL_POINT], VELOCITY),
    time: { samples: 101, interval: 0.004, start: 0 },
    frequency: 25,
  });
}

/**
 * One-way seconds along the circular ray where the velocity is `top` at the surface and rises by `gradient` a metre.
 */
export function gradientLeg(top: number, gradient: number) {
  return (across: number, depth: number) =>
    Math.acosh(1 + (gradient ** 2 * (across ** 2 + depth ** 2)) / (2 * top * (top + gradient * depth))) / gradient;
}

/** The rms velocity of that medium at a two-way time. */
export function gradientRms(top: number, gradient: number, time: number) {
  return top * Math.sqrt(Math.expm1(gradient * time) / (gradient * time));
}

type Leg = ReturnType<typeof gradientLeg>;

/** A line of 2 km over planes, each given by its depth in the middle and its dip, with times by Fermat's principle. */
export function planesBy(path: string, planes: readonly number[][], down: Leg, up: Leg, samples: number) {
  const layout = fixedLine(51, 40, 20, 2);
  const { source, receiver } = layout.stations;
  const arrivals = planes.map(([depth, dip]) => {
    const points = count(300)
      .map((k) => ({ x: 10 * k - 500, z: depth + (10 * k - 1500) * Math.tan((dip * Math.PI) / 180) }))
      .filter(({ z }) => z > 50);
    const [there, back] = [source, receiver].map(({ x }, side) =>
      Array.from(x, (at) => points.map((point) => (side ? up : down)(point.x - at, point.z))),
    );
    return (trace: number) =>
      Math.min(...there[source.ofTrace[trace]].map((time, k) => time + back[receiver.ofTrace[trace]][k]));
  });
  return writeArrivals(path, layout, samples, 18, arrivals);
}

export const CONVERTING_DEPTHS = [300, 500, 750];

/** P-S reflections from level planes, under which Vp/Vs falls from 3.4 to 2.7, and a file of the P velocities. */
export async function convertedLayers(folder: string) {
  const [down, up] = [gradientLeg(2000, 0.7), gradientLeg(450, 1.2)];
  const [path, velocities] = [join(folder, 'converted.sgy'), join(folder, 'compressional.csv')];
  await planesBy(
    path,
    CONVERTING_DEPTHS.map((depth) => [depth, 0]),
    down,
    up,
    351,
  );
  const rows = count(16).map((k) => `${100 * k},${gradientRms(2000, 0.7, 0.1 * k + 1e-6)}`);
  writeFileSync(velocities, ['time_ms,velocity_m_s', ...rows].join('\n'));
  return { path, velocities, down, up };
}
