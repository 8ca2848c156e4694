import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { interpolate } from '../../core/base/numbers.ts';
import { imagingMethods } from '../../core/imaging/methods.ts';
import { correlation, crop, focusAt, type Picture } from '../imaging/pictures.ts';
import {
  convertedLayers,
  CONVERTING_DEPTHS,
  count,
  gradientLeg,
  gradientRms,
  planesBy,
  smallHill,
  SMALL_HILL_POINT,
} from '../imaging/scenes.ts';
import { eomap, eomapJson } from '../support/command.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const { path } = await smallHill(folder);
const file = (name: string) => join(folder, name);

/** Reads SEG-Y as another program would, by the standard's byte numbers. */
function readSegy(name: string) {
  const bytes = readFileSync(name);
  expect(bytes.readInt16BE(3224)).toBe(5);
  const [interval, samples] = [bytes.readUInt16BE(3216), bytes.readUInt16BE(3220)];
  const starts = count((bytes.length - 3600) / (240 + 4 * samples)).map((trace) => 3600 + trace * (240 + 4 * samples));
  const picture = (unit: number): Picture => ({
    axis: { domain: 'time', start: 0, samples, interval: interval * unit },
    x: starts.map((start) => bytes.readInt32BE(start + 180) / -bytes.readInt16BE(start + 70)),
    samples: Float32Array.from(
      starts.flatMap((start) => count(samples).map((k) => bytes.readFloatBE(start + 240 + 4 * k))),
    ),
  });
  return { picture, offsets: starts.map((start) => bytes.readInt32BE(start + 36)) };
}

function expectPeak(picture: Picture, down: number, tolerance: number) {
  const spot = { x: SMALL_HILL_POINT.x, down };
  const peak = focusAt(picture, spot, { x: 1000, down }, spot);
  expect(Math.abs(peak.x - spot.x)).toBeLessThanOrEqual(10);
  expect(Math.abs(peak.down - down)).toBeLessThanOrEqual(tolerance);
}

it('writes a time image and its gathers', async () => {
  const outputs = ['--out', file('time.sgy'), '--gathers', file('gathers.sgy')];
  const { files, derived } = await eomapJson(
    'migrate',
    path,
    '--velocity',
    '3000',
    '--datum',
    '60',
    '--spacing',
    '20',
    ...outputs,
  );
  expect(derived).toMatchObject({ datum: 60, spacing: 20 });
  const image = readSegy(file('time.sgy')).picture(1e-6);
  expect(image.x).toHaveLength(files[0].traces);
  expectPeak(image, (2 * 360) / 3000, 0.004);
  const { offsets } = readSegy(file('gathers.sgy'));
  expect(offsets.slice(0, 3)).toEqual([0, 20, 40]);
  expect(offsets.filter((offset) => offset === 0)).toHaveLength(image.x.length);
});

it('writes depth with its interval in millimetres, from a velocity file', async () => {
  writeFileSync(file('picks.csv'), 'time_ms,velocity_m_s\n0,3000\n500,3000\n');
  await eomap(
    'depth',
    path,
    '--velocity',
    file('picks.csv'),
    '--datum',
    '60',
    '--table-spacing',
    '20',
    '--out',
    file('depth.sgy'),
  );
  expectPeak(readSegy(file('depth.sgy')).picture(1e-3), 360, 5);
});

it('finds the depths of dipping reflectors with no velocity given', async () => {
  const planes = [
    [300, 0],
    [550, 20],
    [850, 30],
  ];
  const leg = gradientLeg(2000, 0.7);
  await planesBy(file('dips.sgy'), planes, leg, leg, 301);
  await eomap(
    'depth',
    file('dips.sgy'),
    '--max-depth=1000',
    '--spacing=500',
    '--table-spacing=40',
    '--out',
    file('deep.sgy'),
  );
  const image = readSegy(file('deep.sgy')).picture(1e-3);
  for (const [depth] of planes) {
    const spot = { x: 1000, down: depth };
    expect(Math.abs(focusAt(image, spot, { x: 1, down: 120 }, spot).down / depth - 1)).toBeLessThan(0.03);
  }
});

it('finds S velocities where Vp/Vs falls with depth, and images better with them than with one ratio', async () => {
  const { path: survey, velocities, down, up } = await convertedLayers(folder);
  const common = [survey, '--wave=ps', '--spacing=500', '--aperture=400'];
  const outputs = ['--velocity-out', file('ps.csv'), '--out', file('found.sgy')];
  const { derived } = await eomapJson(
    'csp-velocity',
    ...common,
    '--analysis-spacing=700',
    '--velocity',
    velocities,
    ...outputs,
  );
  const rows = readFileSync(file('ps.csv'), 'utf8')
    .match(/^\d.*/gm)!
    .map((line) => line.split(',').map(Number));
  const column = (index: number) => rows.filter(([x]) => Math.abs(x - 1000) < 300).map((row) => row[index]);
  for (const depth of CONVERTING_DEPTHS) {
    const [compressional, shear] = [3, 4].map((index) => interpolate(column(2), column(index), 2000 * down(0, depth)));
    expect(compressional / gradientRms(2000, 0.7, 2 * down(0, depth))).toBeCloseTo(1, 2);
    expect(Math.abs(shear / gradientRms(450, 1.2, 2 * up(0, depth)) - 1)).toBeLessThan(0.05);
  }

  const spot = { x: 1000, down: down(0, 750) + up(0, 750) };
  const deepest = async (...flags: string[]) => {
    await eomap('migrate', ...common, '--velocity', file('ps.csv'), '--out', file('again.sgy'), ...flags);
    return focusAt(readSegy(file('again.sgy')).picture(1e-6), spot, { x: 1, down: 0.06 }, spot);
  };
  const [varied, level] = [await deepest(), await deepest(`--gamma=${derived.gamma}`)];
  expect(Math.abs(varied.down - spot.down)).toBeLessThan(0.005);
  expect(varied.amplitude).toBeGreaterThan(1.4 * level.amplitude);

  await eomap('stack', survey, '--gamma=3', '--velocity', file('ps.csv'), '--out', file('stack.sgy'));
  const stacked = focusAt(readSegy(file('stack.sgy')).picture(1e-6), spot, { x: 10, down: 0.06 }, spot);
  expect(stacked.amplitude).toBeGreaterThan(0.85);

  // The traces match their pilots only if moveout takes the S leg into account.
  const { parameters, stages } = await eomapJson(
    'statics',
    survey,
    '--wave=ps',
    '--method=correlation',
    '--passes=1',
    '--velocity',
    file('ps.csv'),
    '--out',
    file('none.csv'),
  );
  expect(stages[0].correlation).toBeGreaterThan(0.55);
  expect(parameters.gamma).toBeCloseTo(derived.gamma, 2);
});

it('migrates a raw survey from the datum of its solve, with its first arrivals muted', async () => {
  const plane = { x: 0, y: 0, z: -600, slopeX: 0, slopeY: 0, velocity: 2400, amplitude: 1 };
  const raw = await makeSurvey(folder, 'raw', {
    shots: 20,
    channels: 40,
    samples: 201,
    earth: { planes: [plane] },
    groundRoll: 0,
    placement: undefined,
  });
  await eomap('solve', raw.path, '--no-residual', '--out', file('raw.csv'));
  const imaged = async (method: string, unit: number, ...flags: string[]) => {
    const { derived } = await eomapJson(
      method,
      raw.path,
      '--statics',
      file('raw.csv'),
      '--spacing=200',
      '--out',
      file('raw.sgy'),
      ...flags,
    );
    const image = readSegy(file('raw.sgy')).picture(unit);
    const spot = { x: image.x[image.x.length >> 1], down: 0 };
    return { ...derived, ...focusAt(image, spot, { x: 1, down: Infinity }, spot) };
  };
  const [time, depth] = [await imaged('migrate', 1e-6), await imaged('depth', 1e-3, '--table-spacing=30')];
  const below = 600 + time.datum - raw.truth.level!.elevation!;
  expect(Math.abs(time.down - (2 * below) / 2400)).toBeLessThan(0.008);
  expect(Math.abs(depth.down / below - 1)).toBeLessThan(0.04);
  expect((await imaged('migrate', 1e-6, '--velocity=2400', '--agc=0', '--mute-velocity=0')).down).toBeLessThan(0.25);
});

it('limits dip by place and time, from a table or from picks', async () => {
  const leg = gradientLeg(2500, 1e-3);
  await planesBy(
    file('steep.sgy'),
    [
      [450, 0],
      [800, 35],
    ],
    leg,
    leg,
    276,
  );
  const migrated = async (...flags: string[]) => {
    await eomap(
      'migrate',
      file('steep.sgy'),
      '--velocity=2500',
      '--spacing=100',
      '--aperture=900',
      '--out',
      file('limited.sgy'),
      ...flags,
    );
    return readSegy(file('limited.sgy')).picture(1e-6);
  };
  const steepAt = (image: Picture, x: number) => {
    const spot = { x, down: (800 + 0.7 * (x - 1000)) / 1250 };
    return focusAt(image, spot, { x: 1, down: 0.02 }, spot).amplitude;
  };
  writeFileSync(file('dips.csv'), 'x_m,time_ms,dip_degrees\n850,0,20\n950,0,20\n950,400,20\n950,500,70\n');
  const [whole, narrow, varied] = [
    await migrated(),
    await migrated('--dip-limit=20'),
    await migrated('--dip-table', file('dips.csv')),
  ];
  expect(steepAt(varied, 800)).toBeLessThan(0.2 * steepAt(whole, 800));
  expect(steepAt(varied, 1000) / steepAt(whole, 1000)).toBeCloseTo(1, 2);
  const [shallow, wanted] = [varied, narrow].map((image) => crop(image, [600, 1400], [0.3, 0.38]).samples);
  expect(correlation(shallow, wanted)).toBeGreaterThan(0.999);
  const picks = ['850,0,0,20', '950,0,400,20', '950,0,500,70'].map((pick) => `--dip-pick=${pick}`);
  expect((await migrated(...picks)).samples).toEqual(varied.samples);

  await expect(migrated('--dip-pick=850,0,95')).rejects.toThrow('x,y,ms,degrees');
  writeFileSync(file('dips.csv'), 'x_m,dip\n850,20\n950,120\n');
  await expect(migrated('--dip-table', file('dips.csv'))).rejects.toThrow(/line 3: a dip limit of 120/);
});

it('exports elevation statics that another command applies', async () => {
  await eomap('elevation', path, '--velocity', '3000', '--datum', '60', '--statics-out', file('datum.csv'));
  await eomap('partial', path, '--velocity', '3000', '--statics', file('datum.csv'), '--out', file('partial.sgy'));
  expectPeak(readSegy(file('partial.sgy')).picture(1e-6), (2 * 360) / 3000, 0.006);
});

it('does not count elevations twice after elevation statics from a table', async () => {
  const common = [path, '--velocity', '3000', '--datum'];
  await eomap('elevation', ...common, '45', '--statics-out', file('to-45.csv'));
  await eomap('migrate', ...common, '60', '--statics', file('to-45.csv'), '--out', file('once.sgy'));
  expectPeak(readSegy(file('once.sgy')).picture(1e-6), (2 * 360) / 3000, 0.006);

  await eomap('elevation', ...common, '45', '--statics', file('to-45.csv'), '--statics-out', file('again.csv'));
  const rows = (name: string) => readFileSync(file(name), 'utf8').match(/^(source|receiver),.*/gm);
  expect(rows('again.csv')).toEqual(rows('to-45.csv'));
});

it('balances traces first when asked, and still applies statics', async () => {
  const stack = async (...flags: string[]) => {
    await eomap('elevation', path, '--velocity', '3000', '--datum', '60', '--out', file('stack.sgy'), ...flags);
    const spot = { x: SMALL_HILL_POINT.x, down: (2 * 360) / 3000 };
    return focusAt(readSegy(file('stack.sgy')).picture(1e-6), spot, { x: 5, down: 0.1 }, spot);
  };
  const [plain, balanced] = [await stack(), await stack('--agc', '1000')];
  expect(balanced.down).toBe(plain.down);
  // One Ricker wavelet of 25 Hz has an energy of 3 samples, so among 101 its peak is sqrt(101 / 3) times the rms.
  expect(balanced.amplitude).toBeCloseTo(Math.sqrt(101 / 3), 0);
});

it.each(['kirchhoff', 'continuation'])('datums the stack by %s', async (operator) => {
  await eomap(
    'datum',
    path,
    '--velocity=3000',
    '--move=stack',
    '--datum=-60',
    `--operator=${operator}`,
    '--out',
    file('low.sgy'),
  );
  const flank = { x: SMALL_HILL_POINT.x + 150, down: (2 * Math.hypot(150, 240)) / 3000 };
  const { down } = focusAt(readSegy(file('low.sgy')).picture(1e-6), flank, { x: 1, down: 0.05 }, flank);
  expect(Math.abs(down - flank.down)).toBeLessThan(0.004);
});

it('refuses bad outputs before it works', async () => {
  writeFileSync(file('kept.csv'), '0,3000\n');
  const migrate = (...flags: string[]) => eomap('migrate', path, '--velocity', file('kept.csv'), ...flags);
  await expect(migrate()).rejects.toThrow('Give --out');
  await expect(migrate('--out', path)).rejects.toThrow('overwrite the input');
  await expect(migrate('--out', file('kept.csv'))).rejects.toThrow('overwrite the input');
  await expect(migrate('--out', file('a.sgy'), '--gathers', file('a.sgy'))).rejects.toThrow('same name');
  await expect(migrate('--out', file('a.sgy'), '--gathers', file('none/b.sgy'))).rejects.toThrow(
    'no such file or folder',
  );
  expect(existsSync(file('a.sgy'))).toBe(false);
});

it.each(imagingMethods.map(({ name }) => name))('has a command for %s', async (name) => {
  await expect(eomap(name, file('missing.sgy'), '--out', file('a.sgy'))).rejects.toThrow('missing.sgy');
});
