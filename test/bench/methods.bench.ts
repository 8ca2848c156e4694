// Every statics method against every kind of synthetic survey, and three experiments.
import { join } from 'node:path';
import { InputError } from '../../core/base/errors.ts';
import { mean, median, sum } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { createPool, type Pool } from '../../core/jobs/pool.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { rmsVelocities } from '../../core/modelling/earth.ts';
import { buildModel, truthFor, type SurveyDesign } from '../../core/modelling/model.ts';
import { hillyGround } from '../../core/modelling/near-surfaces.ts';
import { presetDesign } from '../../core/modelling/presets.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';
import { constantVelocity, type VelocityField } from '../../core/moveout/velocity-field.ts';
import { METHOD_NAMES } from '../../core/statics/methods/index.ts';
import type { StaticsParameters } from '../../core/statics/settings/parameters.ts';
import { solveStatics } from '../../core/statics/solve-statics.ts';
import { noCorrections, type Corrections } from '../../core/survey/corrections.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { bySide } from '../../core/survey/survey.ts';
import { solveAll } from '../../core/workbench/solving/total-solve.ts';
import { inFolder, printTable, timed } from './measure.ts';

const LINE = { shots: 48, channels: 64, samples: 351 };

/** The design with the statics of a weathering layer, about 5 ms rms, under both sides, and 1 ms of each shot's own. */
function weathered(design: SurveyDesign, groundSeed = 1): SurveyDesign {
  const { layers, replacementVelocity } = hillyGround(design.layout, { groundSeed });
  const { thickness, velocity, thicknessRipples = [] } = layers[0];
  const random = createRandom(groundSeed);
  const statics = bySide((side) => {
    const { x, y } = design.layout.stations[side];
    return x.map((_, k) => {
      const share = sum(
        thicknessRipples.map(({ amplitude, kx, ky, phase }) => amplitude * Math.cos(kx * x[k] + ky * y[k] + phase)),
      );
      return (
        thickness * share * (1 / velocity - 1 / replacementVelocity) + (side === 'source' ? 0.001 * random.normal() : 0)
      );
    });
  });
  return { ...design, statics };
}

const SURVEYS: [name: string, design: () => SurveyDesign, parameters?: StaticsParameters][] = [
  ['Dipping planes', () => weathered(presetDesign('line', LINE))],
  ['The same, S/N 0.5', () => weathered({ ...presetDesign('line', LINE), signalToNoise: 0.5 })],
  ['The same, hiss at S/N 0.4', () => weathered({ ...presetDesign('line', LINE), signalToHiss: 0.4 })],
  ['The same, ground roll', () => weathered({ ...presetDesign('line', LINE), groundRoll: 10, signalToNoise: 2 })],
  ['Folded beds', () => weathered(presetDesign('demo', LINE))],
  ['Folded beds under slow lenses', () => weathered(presetDesign('folded', LINE))],
  ['3D', () => weathered(presetDesign('3d', { shots: 100, channels: 100, samples: 301 }))],
  ['Independent: two reflectors', () => presetDesign('two-reflector')],
  ['Independent: folded beds', () => presetDesign('demo', LINE)],
  ['Independent: P-S', () => presetDesign('converted', { ...LINE, samples: 451 }), { wave: 'ps', gamma: 2 }],
];
/** These are solved whole, and start from their refraction statics. */
const RAW_SURVEYS: [name: string, design: () => SurveyDesign][] = [
  ['Raw line', () => presetDesign('raw', LINE)],
  ['The same, a tenth of the receivers reversed', () => ({ ...presetDesign('raw', LINE), reversedReceivers: 16 })],
];
const CRS_VARIANTS = [
  ['peak', 'search'],
  ['lobe', 'search'],
  ['nearest-lobe', 'search'],
  ['lobe', 'restack'],
  ['lobe', 'shift'],
] as const;

/** Writes and opens a survey. `solve` gives the rms error per trace, in ms, at the end and after each pass. */
async function prepare(pool: Pool, folder: string, design: SurveyDesign) {
  const model = buildModel(design);
  const path = join(folder, 'survey.sgy');
  const opened = await runJob({ pool }, async (job) => {
    await writeSurvey(job, model, path);
    return openSurvey(job, [path]);
  });
  const { survey } = opened;
  const truth = truthFor(survey, model);
  const errorOf = ({ statics }: Corrections) => staticErrors(survey, statics, truth.statics).trace;
  const solve = async (parameters: StaticsParameters, velocity?: VelocityField) => {
    const passes: number[] = [];
    const onCheckpoint = ({ corrections }: { corrections: Corrections }) => void passes.push(errorOf(corrections));
    const { result, seconds } = await timed(() =>
      runJob({ pool }, (job) => solveStatics(job, survey, parameters, { velocity, onCheckpoint })),
    );
    const error = errorOf(result.corrections);
    // The last pass leaves no checkpoint.
    const uncertainty = 1000 * median([...result.trust.source.uncertainty, ...result.trust.receiver.uncertainty]);
    return { error, uncertainty, seconds, passes: [...passes.slice(0, result.stages.length - 1), error] };
  };
  const solveWhole = async (parameters: StaticsParameters, residual = true) => {
    const request = { parameters, nearSurface: { parameters: {} }, residual };
    return errorOf((await runJob({ pool }, (job) => solveAll(job, opened, request))).corrections);
  };
  return { model, solve, solveWhole, uncorrected: errorOf(noCorrections(survey)) };
}

async function methodsAgainstSurveys(pool: Pool, folder: string) {
  const [errors, times]: (string | number)[][][] = [[], []];
  for (const [name, design, parameters] of SURVEYS) {
    const { solve, uncorrected } = await prepare(pool, folder, design());
    const results = [];
    for (const method of METHOD_NAMES) {
      results.push(
        await solve({ ...parameters, method }).catch((error: unknown) => {
          if (error instanceof InputError) return undefined;
          throw error;
        }),
      );
    }
    errors.push([name, uncorrected.toFixed(1), ...results.map((result) => result?.error.toFixed(2) ?? 'refused')]);
    times.push([name, ...results.map((result) => result?.seconds.toFixed(1) ?? 'refused')]);
  }
  for (const [name, design] of RAW_SURVEYS) {
    const { solveWhole } = await prepare(pool, folder, design());
    const row = [name, (await solveWhole({}, false)).toFixed(2)];
    for (const method of METHOD_NAMES) row.push((await solveWhole({ method })).toFixed(2));
    errors.push(row);
  }
  printTable('Rms error per trace in ms, with no velocity given', ['Survey', 'None', ...METHOD_NAMES], errors);
  printTable('Seconds for those solves, on two threads', ['Survey', ...METHOD_NAMES], times);
}

/** Li (1999), section 5.1.4. */
async function wrongVelocity(pool: Pool, folder: string) {
  const { solve, model } = await prepare(pool, folder, presetDesign('two-reflector'));
  const exact = [{ x: 0, y: 0, ...rmsVelocities(model.earth, mean(model.layout.stations.source.x), 0) }];
  const rows = [];
  for (const method of ['stack-power', 'correlation', 'eomap'] as const) {
    const row: string[] = [method];
    for (const velocity of [exact, constantVelocity(3000), undefined]) {
      row.push((await solve({ method }, velocity)).error.toFixed(2));
    }
    rows.push(row);
  }
  const header = ['Method', 'True velocities', 'Constant 3000 m/s', 'None given'];
  printTable('Rms error per trace in ms on the two-reflector line, by velocity', header, rows);
}

/** Koglin and Ewig's comparison: no climb in frequency, so that the picker has all the work. */
async function crsPickers(pool: Pool, folder: string) {
  const rows = [];
  for (const largest of [15, 20]) {
    const design = { ...presetDesign('two-reflector'), statics: largest / 1000 };
    const { solve, uncorrected } = await prepare(pool, folder, design);
    for (const [picker, crsIteration] of CRS_VARIANTS) {
      const { passes } = await solve({
        method: 'crs',
        picker,
        crsIteration,
        firstHighCut: 1000,
        maxStatic: 24,
        passes: 6,
      });
      const needed = passes.findIndex((error) => error < uncorrected / 4) + 1 || `over ${passes.length}`;
      const errors = [uncorrected, ...passes].map((error) => error.toFixed(1));
      rows.push([largest, picker, crsIteration, needed, errors.join(', ')]);
    }
  }
  const header = ['Statics (ms)', 'Picker', 'Iteration', 'Passes to a quarter of the error', 'Error by pass (ms)'];
  printTable('CRS at full band on the two-reflector line', header, rows);
}

async function honestyOfAuto(pool: Pool, folder: string) {
  const seeds = [1, 2, 3, 4];
  const rows = [];
  for (const [name, preset] of [
    ['Dipping planes', 'line'],
    ['Folded beds', 'demo'],
  ] as const) {
    const row: string[] = [name];
    for (const seed of seeds) {
      const design = { ...presetDesign(preset, { ...LINE, shots: 96 }), signalToNoise: 2, seed };
      const { error, uncertainty } = await (await prepare(pool, folder, weathered(design, seed))).solve({});
      row.push(`${error.toFixed(1)} (${uncertainty.toFixed(1)})`);
    }
    rows.push(row);
  }
  const title = "Rms error per trace in ms of auto under weathering, and the stations' median uncertainty";
  printTable(title, ['Earth', ...seeds.map((seed) => `Weathering of seed ${seed}`)], rows);
}

export async function run(): Promise<void> {
  const pool = createPool(2);
  try {
    await inFolder(async (folder) => {
      await methodsAgainstSurveys(pool, folder);
      await wrongVelocity(pool, folder);
      await crsPickers(pool, folder);
      await honestyOfAuto(pool, folder);
    });
  } finally {
    await pool.close();
  }
}
