import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { extent } from '../../core/base/numbers.ts';
import type { SegyDescription, TraceHeaders } from '../../core/formats/segy/write.ts';
import { buildModel, type ModelInput } from '../../core/imaging/depth/model.ts';
import { traveltimeSolver } from '../../core/imaging/depth/traveltimes.ts';
import { shapeWavelet } from '../../core/imaging/migration/kirchhoff.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { SIDES } from '../../core/survey/survey.ts';
import { readSource, surveySource } from '../../core/survey/traces/trace-source.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { writeSegy } from '../support/write-segy.ts';
import { correlation, crop, focusAt, gatherAt, run, type Picture } from './pictures.ts';
import {
  count,
  fixedLine,
  gradientLeg,
  planesBy,
  scatterersBy,
  SHALE,
  DEEP_POINTS,
  STEP_POINTS,
  steppedSurface,
  tiltedShale,
  tiltedTime,
  VELOCITY,
} from './scenes.ts';

const folder = temporaryFolder();

const gradientVelocity = (x: number, z: number) => 1800 + 0.4 * x + 0.6 * z;

function gradientTime(x0: number, z0: number, x: number, z: number) {
  const gradient = Math.hypot(0.4, 0.6);
  const squared = (x - x0) ** 2 + (z - z0) ** 2;
  return Math.acosh(1 + (gradient ** 2 * squared) / (2 * gradientVelocity(x, z) * gradientVelocity(x0, z0))) / gradient;
}

describe('traveltimes', () => {
  const origin = { along: 1007, depth: 33 };

  /** The largest error, in seconds, over rays within 60 degrees of the vertical. */
  function worstError(
    velocityAt: (x: number, z: number) => number,
    rock: Partial<typeof SHALE>,
    exact: (x: number, z: number) => number,
  ) {
    const [columns, depths, step] = [101, 60, 20];
    const grid = (valueAt: (x: number, z: number) => number) =>
      Float32Array.from({ length: columns * depths }, (_, node) =>
        valueAt(Math.floor(node / depths) * step, (node % depths) * step),
      );
    const { epsilon = 0, delta = 0, tilt = 0 } = rock;
    const anisotropy = {
      epsilon: grid(() => epsilon),
      delta: grid(() => delta),
      tilt: grid(() => (tilt * Math.PI) / 180),
    };
    const solve = traveltimeSolver({
      columns,
      depths,
      spacing: step,
      depthStep: step,
      velocity: grid(velocityAt),
      ...anisotropy,
    });
    const times = solve(origin, 0, columns);
    expect(times[50 * depths + 1]).toBe(Infinity);
    const errors = count(columns * depths)
      .map((node) => [Math.floor(node / depths) * step, (node % depths) * step, times[node]])
      .filter(([x, z]) => Math.abs(x - origin.along) < Math.sqrt(3) * (z - origin.depth) && (x + z) % 60 === 0)
      .map(([x, z, time]) => Math.abs(time - exact(x, z)));
    return extent(errors)[1];
  }

  it('are those of circular rays where the velocity has a gradient', () => {
    const exact = (x: number, z: number) => gradientTime(origin.along, origin.depth, x, z);
    expect(worstError(gradientVelocity, {}, exact)).toBeLessThan(3e-4);
  });

  it('are those of a tilted ellipse where epsilon equals delta', () => {
    const exact = (x: number, z: number) => {
      const [across, down] = [x - origin.along, z - origin.depth];
      const [axial, lateral] = [across / 2 + (down * Math.sqrt(3)) / 2, (across * Math.sqrt(3)) / 2 - down / 2];
      return Math.sqrt(axial ** 2 + lateral ** 2 / 1.4) / VELOCITY;
    };
    expect(worstError(() => VELOCITY, { epsilon: 0.2, delta: 0.2, tilt: 30 }, exact)).toBeLessThan(3e-4);
  });

  it('are those of the envelope of plane waves in tilted shale', () => {
    const exact = (x: number, z: number) => tiltedTime(x - origin.along, z - origin.depth, SHALE);
    expect(worstError(() => VELOCITY, SHALE, exact)).toBeLessThan(3e-4);
  });
});

let files = 0;

/** A model of 41 traces 50 m apart from x = -200 m, with 51 samples 20 m apart. */
async function modelFile(
  valueAt: (x: number, z: number) => number,
  headers?: TraceHeaders,
  file: Partial<SegyDescription> = {},
) {
  const path = join(folder, `model-${files++}.sgy`);
  const cdpX = count(41).map((trace) => 50 * trace - 200);
  const data = Float32Array.from(cdpX.flatMap((x) => count(51).map((level) => valueAt(x, 20 * level))));
  await writeSegy(path, [], { time: { samples: 51, interval: 0.02, start: 0 }, ...file }, data, headers ?? { cdpX });
  return path;
}

describe('a model', async () => {
  const design = {
    layout: fixedLine(41, 40, 4),
    earth: {},
    time: { samples: 201, interval: 0.004, start: 0 },
    frequency: 25,
  };
  const { survey } = await makeSurvey(folder, design, { signalToNoise: 1 });
  const velocityAt = (x: number, z: number) => 2000 + 0.3 * x + z;
  const build = (velocity: ModelInput['velocity'], more: Partial<ModelInput> = {}) =>
    buildModel({ survey, unit: 'm', velocity, epsilon: 0, delta: 0, tilt: 0, datum: 0, ...more });
  const valueOf = ({ medium }: ReturnType<typeof build>, x: number, z: number, key: 'velocity' | 'tilt' = 'velocity') =>
    medium[key][
      Math.round((x - survey.bins.x[0] - medium.start) / medium.spacing) * medium.depths +
        Math.round(z / medium.depthStep)
    ];

  it('reads the same in every spelling', async () => {
    const x = count(41).map((trace) => 50 * trace - 200);
    const feet = { binary: { lengthUnit: 2 }, time: { samples: 51, interval: 0.02 / 0.3048, start: 0 } };
    const spellings = [
      build(await modelFile(velocityAt)),
      build(await modelFile((at, z) => velocityAt(at, z) / 1000, { sourceX: x })),
      build(await modelFile(velocityAt, undefined, { time: { samples: 51, interval: 20e-6, start: 0 } })),
      build(await modelFile((at, z) => velocityAt(1600 - at, z), { cdpX: x.toReversed() })),
      build(await modelFile((at, z) => velocityAt(at, z) / 0.3048, { cdpX: x.map((at) => at / 0.3048) }, feet)),
      build(await modelFile((at, z) => (z < 60 ? 0 : velocityAt(at, z)), {}), {
        modelSpacing: 50,
        modelStart: -200 - survey.bins.x[0],
      }),
    ];
    for (const model of spellings) {
      expect(model.warnings).toEqual([]);
      expect(valueOf(model, 1000, 400)).toBeCloseTo(velocityAt(1000, 400), 0);
    }
  });

  it("takes anisotropy from files, and interval velocities from rms ones by Dix's equation", async () => {
    const times = count(81).map((k) => 0.01 * k);
    const rms = times.map((time) =>
      time <= 0.4 ? 2000 : Math.sqrt((2000 ** 2 * 0.4 + 3000 ** 2 * (time - 0.4)) / time),
    );
    const model = build([{ x: 0, y: 0, times, velocities: rms }], { tilt: await modelFile((at) => at / 50) });
    expect(valueOf(model, 500, 360)).toBeCloseTo(2000, -1);
    expect(valueOf(model, 500, 600)).toBeCloseTo(3000, -1);
    expect(Math.abs(model.depth - 1000)).toBeLessThan(10);
    expect(valueOf(model, 1000, 200, 'tilt')).toBeCloseTo((20 * Math.PI) / 180, 3);
  });

  it('is smoothed in slowness', async () => {
    const model = build(await modelFile((x) => (x < 825 ? 2000 : 3000)), { smoothing: 600, tableSpacing: 25 });
    expect(valueOf(model, 825 - 400, 400)).toBeCloseTo(2000, 0);
    expect(Math.abs(valueOf(model, 825, 400) - 2400)).toBeLessThan(25);
  });

  it('is refused, or warned of, when it does not fit', async () => {
    const [good, bare] = [await modelFile(velocityAt), await modelFile(velocityAt, {})];
    const elsewhere = await modelFile(velocityAt, { cdpX: count(41).map((trace) => 5e5 + trace) });
    const seismic = await modelFile((_, z) => Math.sin(z));
    expect(() => build(bare)).toThrow(/no positions.*--model-spacing/);
    expect(() => build(elsewhere)).toThrow('nowhere near the line');
    expect(() => build(seismic)).toThrow('a velocity in m/s must lie between');
    expect(() => build(good, { epsilon: good })).toThrow('epsilon must lie between');
    expect(build(bare, { modelSpacing: 10 }).warnings).toEqual([expect.stringContaining('covers 0 to 400 m')]);
  });
});

describe('depth migration', () => {
  const focus = (image: Picture, { x, z }: { x: number; z: number }) =>
    focusAt(image, { x, down: -z }, { x: 300, down: 140 }, { x: 60, down: 50 });

  function expectInFocus(image: Picture, point: { x: number; z: number }) {
    const { x, down, share } = focus(image, point);
    expect(Math.abs(x - point.x)).toBeLessThanOrEqual(10);
    expect(Math.abs(down + point.z)).toBeLessThanOrEqual(5);
    expect(share).toBeGreaterThan(0.85);
  }

  it('flattens gathers over shale tilted 45 degrees only with anisotropy', async () => {
    const opened = await tiltedShale(folder);
    const common = { keepGathers: true, maxDepth: 900, aperture: 700, spacing: 20, tableSpacing: 20 };
    const [isotropic, tilted] = [
      await run('depth', opened, common),
      await run('depth', opened, { ...common, ...SHALE }),
    ];
    const [point] = DEEP_POINTS.slice(1);
    /** The spread of the event's depth over offsets, in metres. */
    const unevenness = ({ gathers }: typeof tilted) => {
      const gather = gatherAt(gathers!, point.x);
      const depths = [200, 500, 800, 1100].map(
        (x) => focusAt(gather, { x, down: -point.z }, { x: 25, down: 140 }, { x: 0, down: 0 }).down,
      );
      return extent(depths)[1] - extent(depths)[0];
    };
    expect(unevenness(tilted)).toBeLessThanOrEqual(5);
    expect(unevenness(isotropic)).toBeGreaterThan(25);
    for (const scatterer of DEEP_POINTS) expectInFocus(tilted.image, scatterer);
    expect(Math.abs(focus(isotropic.image, point).x - point.x)).toBeGreaterThan(60);
  });

  it('puts scatterers at their true place under a sideways gradient', async () => {
    const opened = await scatterersBy(join(folder, 'gradient.sgy'), (x, point) =>
      gradientTime(x, 0, point.x, -point.z),
    );
    const parameters = { model: await modelFile(gradientVelocity), maxDepth: 900, spacing: 20, tableSpacing: 20 };
    const { image } = await run('depth', opened, parameters, {});
    for (const point of DEEP_POINTS) expectInFocus(image, point);
  });

  it('draws no more than a plain Kirchhoff sum, where rays run along a fast layer', async () => {
    const leg = gradientLeg(2200, 1e-3);
    const planes = [
      [400, 20],
      [500, 20],
      [600, 20],
      [700, 20],
    ];
    const opened = await planesBy(join(folder, 'layer.sgy'), planes, leg, leg, 226);
    const model = await modelFile((x, z) => 1800 + 2200 * Math.exp(-(((z - 500 - 0.4 * (x - 1000)) / 80) ** 2)));
    const grid = { maxDepth: 800, tableSpacing: 20 };
    const parameters = { model, ...grid, depthStep: 5, spacing: 100, aperture: 2000, offsetBin: 5, antiAlias: 0 };
    const image = crop((await run('depth', opened, parameters, {})).image, [600, 1400], [300, 780]);

    const { survey } = opened;
    const { medium } = buildModel({
      survey,
      unit: 'm',
      velocity: model,
      epsilon: 0,
      delta: 0,
      tilt: 0,
      datum: 0,
      ...grid,
    });
    const solve = traveltimeSolver(medium);
    const columnOf = (x: number) => (x - survey.bins.x[0] - medium.start) / medium.spacing;
    const tables = count(51).map((station) =>
      solve({ along: columnOf(40 * station) * medium.spacing, depth: 0 }, 0, medium.columns),
    );
    const time = { start: 0, interval: 0.001, samples: 901 };
    const plain = image.samples.map(() => 0);
    withHeap(() => {
      const block = readSource({ ...surveySource(survey), time }, survey.live);
      shapeWavelet(block, time.interval, false);
      const [down, up] = SIDES.map((side) =>
        survey.stations[side].ofTrace.map((station) => Math.round(survey.stations[side].x[station] / 40)),
      );
      plain.forEach((_, at) => {
        const level = (300 + 5 * (at % image.axis.samples)) / 20;
        const node =
          Math.round(columnOf(image.x[Math.floor(at / image.axis.samples)])) * medium.depths + Math.floor(level);
        const legs = tables.map((table) => table[node] + (level % 1) * (table[node + 1] - table[node]));
        const apex = 2 * Math.min(...legs);
        for (let trace = 0; trace < block.count; trace++) {
          const total = legs[down[trace]] + legs[up[trace]];
          if (total < 0.9 && apex > 0.45 * total)
            plain[at] += (apex / total ** 1.5) * block.data[trace * block.stride + Math.round(1000 * total)];
        }
      });
    });
    expect(correlation(image.samples, plain)).toBeGreaterThan(0.95);
  });

  it('focuses from a stepped surface, with a model file', async () => {
    const { opened } = await steppedSurface(folder, 10);
    const { image, derived } = await run(
      'depth',
      opened,
      { model: await modelFile(() => VELOCITY), maxDepth: 700, tableSpacing: 20 },
      {},
    );
    expect(derived).toMatchObject({ datum: 0, depthStep: 5, modelStep: 20 });
    for (const point of STEP_POINTS) expectInFocus(image, point);
  });
});
