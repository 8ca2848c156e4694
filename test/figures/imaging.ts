// The figures of docs/methods/imaging.md. Each makes its own survey in a folder, and gives rows of panels.
import { join } from 'node:path';
import type { Figure } from '../../core/imaging/figure.ts';
import { migratePartially, type PartialOperator } from '../../core/imaging/partial/operator.ts';
import { allocateBlock, packBlock, rowOf } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { pointScatterers } from '../../core/modelling/earths.ts';
import { verticalArray } from '../../core/modelling/layouts.ts';
import { waveletFor } from '../../core/modelling/wavelet.ts';
import { constantVelocity } from '../../core/moveout/velocity-field.ts';
import { crop, gatherAt, run, runToSurvey, type Picture } from '../imaging/pictures.ts';
import { count, eightScatterers, fixedLine, SHALE, steppedSurface, tiltedShale, VELOCITY } from '../imaging/scenes.ts';
import { makeSurvey } from '../support/surveys.ts';
import { traces } from './sheet.ts';

type Sheet = (folder: string) => Promise<Figure[][]>;

const POINTS = [
  { x: 600, y: 0, z: -350 },
  { x: 1000, y: 0, z: -600 },
  { x: 1400, y: 0, z: -450 },
];
const PLANE = { x: 1000, y: 0, z: -950, slopeX: 0.2, slopeY: 0, velocity: VELOCITY, amplitude: 0.3 };
const EARTH = { ...pointScatterers(POINTS, VELOCITY), planes: [PLANE] };
const DESIGN = {
  layout: fixedLine(101, 20, 40, 2),
  earth: EARTH,
  time: { samples: 251, interval: 0.004, start: 0 },
  frequency: 25,
};
const OFFSET = 'Offset, 2 he (m)';
const EVERYWHERE = [-Infinity, Infinity];

/** The plain stack: elevation statics with nothing to correct. */
const stackOf = async (opened: Parameters<typeof run>[1]) => (await run('elevation', opened)).image;

const timeMigration: Sheet = async (folder) => {
  const { opened } = await makeSurvey(folder, DESIGN);
  const { image, gathers, figures } = await run('migrate', opened, { keepGathers: true });
  const gather = traces('CSP gather at x = 1000 m', gatherAt(gathers!, 1000), OFFSET);
  return [[traces('CMP stack', await stackOf(opened)), gather, traces('Migration', image)], [...figures!]];
};

const velocityAnalysis: Sheet = async (folder) => {
  const { opened } = await makeSurvey(folder, DESIGN);
  const wrong = { velocity: constantVelocity(0.85 * VELOCITY) };
  const [before, after] = [await run('migrate', opened, {}, wrong), await run('csp-velocity', opened, {}, wrong)];
  return [
    [traces('Migration at 2550 m/s', before.image), after.figures![0], traces('Migration with the picks', after.image)],
  ];
};

const convertedWaves: Sheet = async (folder) => {
  const { opened } = await makeSurvey(folder, {
    ...DESIGN,
    earth: { ...EARTH, gamma: 2 },
    time: { ...DESIGN.time, samples: 351 },
  });
  const { image, gathers, figures } = await run('gamma-scan', opened, { keepGathers: true });
  return [
    [figures![0], traces('P-S gather at x = 1000 m', gatherAt(gathers!, 1000), OFFSET), traces('P-S migration', image)],
  ];
};

const well: Sheet = async (folder) => {
  const layout = verticalArray({ shots: 101, channels: 21, spacing: 20, wellX: 900, firstDepth: 50 });
  const { opened } = await makeSurvey(folder, { ...DESIGN, layout, earth: pointScatterers(POINTS, VELOCITY) });
  const { image, gathers } = await run('migrate', opened, { keepGathers: true, spacing: 10 });
  const gather = crop(gatherAt(gathers!, 1000), [0, 1600], [0, 0.8]);
  return [
    [
      traces('CSP gather at x = 1000 m', gather, OFFSET),
      traces('Migration, from a well at x = 900 m', crop(image, EVERYWHERE, [0, 0.8])),
    ],
  ];
};

const elevation: Sheet = async (folder) => {
  const { opened } = await steppedSurface(folder);
  const shown = (title: string, picture: Picture) => traces(title, crop(picture, EVERYWHERE, [0.1, 0.6]));
  const statics = await run('elevation', opened);
  const floating = await run('elevation', opened, { floating: true, smoothing: 600 });
  const shifted = { velocity: constantVelocity(VELOCITY), corrections: statics.corrections };
  const datumed = await runToSurvey('datum', opened, {}, join(folder, 'datumed.sgy'));
  return [
    [
      {
        ...floating.figures![0],
        title: 'Surface and a floating datum',
        curves: floating.figures![0].curves.filter(({ name }) => name !== 'Sources'),
      },
      shown('Stack with elevation statics', statics.image),
      shown('Stack after datuming', (await run('datum', opened, { move: 'stack' })).image),
    ],
    [
      shown('Elevation statics, migrated', (await run('migrate', opened, { relation: 'exact' }, shifted)).image),
      shown('Datumed records, migrated', (await run('migrate', datumed)).image),
      shown('Migrated from the surface', (await run('migrate', opened, { datum: 0 })).image),
    ],
  ];
};

const depth: Sheet = async (folder) => {
  const opened = await tiltedShale(folder);
  const rows = [];
  for (const [name, anisotropy] of [['Isotropic', {}] as const, ['Tilted', SHALE] as const]) {
    const { image, gathers } = await run('depth', opened, {
      ...anisotropy,
      keepGathers: true,
      maxDepth: 900,
      aperture: 800,
    });
    const gather = crop(gatherAt(gathers!, 800), [0, 1500], [200, 900]);
    rows.push(
      traces(`${name}: image`, crop(image, [400, 1200], [200, 900])),
      traces(`${name}: gather`, gather, OFFSET),
    );
  }
  return [rows];
};

const partial: Sheet = async (folder) => {
  const [zero, far, sixFold] = [
    await eightScatterers(folder, [0]),
    await eightScatterers(folder, [400]),
    await eightScatterers(
      folder,
      count(6).map((k) => 200 * k),
    ),
  ];
  const shown = (title: string, picture: Picture) => traces(title, crop(picture, [200, 1800], [0, 1]));
  const stacked = { poststack: false };
  // A vertical regional dip leaves nothing of the operator.
  const plain = { ...stacked, regionalDip: 90 };
  const unmuted = { stretchMute: 1000 };
  return [
    [
      shown('h = 400 m, after NMO', (await run('partial', far.opened, { ...plain, ...unmuted })).image),
      shown('After partial migration', (await run('partial', far.opened, { ...stacked, ...unmuted })).image),
      shown('Zero offset', (await run('partial', zero.opened, stacked)).image),
    ],
    [
      shown('Six-fold stack', (await run('partial', sixFold.opened, plain)).image),
      shown('With partial migration', (await run('partial', sixFold.opened, stacked)).image),
      shown('Then migrated', (await run('partial', sixFold.opened)).image),
    ],
  ];
};

const crs: Sheet = async (folder) => {
  const { opened } = await makeSurvey(folder, DESIGN, { signalToNoise: 0.2 });
  const { image, attributes } = await run('crs', opened);
  const coherence = traces('Coherence', attributes![0]);
  const coloured = { ...coherence, grid: { ...coherence.grid!, label: 'Semblance', clip: undefined } };
  return [[traces('CMP stack', await stackOf(opened)), traces('CRS stack', image), coloured]];
};

function impulseResponse(operator: PartialOperator['operator']): Picture {
  const time = { samples: 276, interval: 0.004, start: 0 };
  const x = count(97).map((trace) => (trace - 48) * 12.5);
  const samples = withHeap(() => {
    const block = allocateBlock(x.length, time.samples);
    for (const depth of count(7).map((level) => 200 * (level + 1))) {
      waveletFor(30, time.interval).add(rowOf(block, 48), (2 * Math.hypot(depth, 400)) / VELOCITY / time.interval, 1);
    }
    const velocities = new Float32Array(time.samples).fill(VELOCITY);
    const section = { time, halfOffset: 400, velocities, afterNmo: false, regionalDip: 0 };
    migratePartially(block, 12.5, section, { operator, interpolation: 'spline', frequency: 30 });
    return packBlock(block);
  });
  return crop({ axis: { ...time, domain: 'time' }, x, samples }, EVERYWHERE, [0.2, 1.1]);
}

const operators: Sheet = async () => [
  (['exact', 'small-dip', 'small-offset', 'finite-difference'] as const).map((operator) =>
    traces(operator, impulseResponse(operator)),
  ),
];

export const imagingSheets: Record<string, Sheet> = {
  'time-migration': timeMigration,
  'csp-velocity': velocityAnalysis,
  'converted-waves': convertedWaves,
  'vertical-array': well,
  elevation,
  depth,
  'partial-migration': partial,
  'partial-operators': operators,
  crs,
};
