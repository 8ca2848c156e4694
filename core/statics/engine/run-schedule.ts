// The order of the passes, for every method. What comes next follows from the stages' figures alone, so that a solve
// can resume.
import type { Job } from '../../base/job.ts';
import { clamp, extent, median } from '../../base/numbers.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { fitsStructure, subtractStatics } from '../decomposition/problem.ts';
import { LEAST_FIT } from '../estimate/sight.ts';
import type { Sharing } from './held-out.ts';
import type { Stage } from '../solution.ts';
import type { SolveState, Trial } from './solve-state.ts';
import { LEAST_AGREEMENT } from '../verdict/trust.ts';
import { cyclesOf, PassRunner, SAFE_CYCLES, type Pass } from './pass-runner.ts';
import { workingBand, type Reference, type Schedule } from './schedule.ts';

/** The ratio of one band to the last: the smaller the last change, the larger. */
const BAND_RATIO = { least: 1.3, most: 2.2 };
/**
 * A reference is done with once it changes less than this many of the working band's shortest periods, or after this
 * many passes.
 */
const SETTLED_PERIODS = 0.01;
const MOST_PASSES = 6;
/** The first bands of fresh starts, as shares of the working band. */
const FRESH_BANDS = [0.4, 0.6];
/** Solutions that differ only in what the data cannot see fit alike, to about this factor. */
const CLEAR_GAIN = 1.003;

/** Low bands hold the delays of other waves and of the sources themselves, so it goes no lower than it must. */
async function firstPass(runner: PassRunner, pass: Pass): Promise<Stage> {
  const lowest = runner.state.settings.firstHighCut;
  const stage = await runner.run({ ...pass, wary: pass.highCut > lowest });
  if (pass.highCut <= lowest || stage.kept || cyclesOf(stage) <= SAFE_CYCLES) return stage;
  return firstPass(runner, { ...pass, highCut: Math.max(lowest, SAFE_CYCLES / stage.change / BAND_RATIO.least) });
}

/** To the working band, from the one given or else from the highest that is safe. */
async function runMultiscale(
  runner: PassRunner,
  { scout, multiscale: reference }: Pick<Schedule, 'scout' | 'multiscale'>,
  first?: number,
): Promise<void> {
  const top = workingBand(runner.state.settings);
  const pass = { role: 'climb', reference, highCut: top, isRough: true } as const;
  if (scout) first ??= (await firstPass(runner, { ...pass, role: 'scout', reference: scout })).highCut;
  const largestRatio = scout ? BAND_RATIO.least : BAND_RATIO.most;
  let stage = await (first ? runner.run({ ...pass, highCut: Math.min(top, first) }) : firstPass(runner, pass));
  let [repeats, isRough] = [0, stage.highCut < top || runner.sharing.rough !== undefined];
  while (isRough || (stage.kept && cyclesOf(stage) > SAFE_CYCLES / 2 && ++repeats < MOST_PASSES)) {
    const band = stage.highCut * clamp(SAFE_CYCLES / 4 / cyclesOf(stage), BAND_RATIO.least, largestRatio);
    isRough = band * Math.sqrt(BAND_RATIO.least) <= top;
    stage = await runner.run({ ...pass, highCut: isRough ? band : top, isRough });
  }
}

async function settle(runner: PassRunner, pass: Pass): Promise<Stage> {
  const settings = { ...runner.state.settings, ...pass.reference.settings };
  // Structure and long statics trade against each other, so a fit of both takes small steps.
  const least = (fitsStructure(settings) ? SETTLED_PERIODS / 2 : SETTLED_PERIODS) / workingBand(settings);
  for (let count = 1; ; count++) {
    const stage = await runner.run(pass);
    if (count === MOST_PASSES || ((!stage.kept || stage.change < least) && !stage.flipped)) return stage;
  }
}

/** Another solve's result, as one stage of this solve. */
function asStage({ state }: PassRunner, other: PassRunner, order: Pick<Stage, 'name' | 'role'>): Trial {
  const last = other.trial!;
  const change = subtractStatics(other.state.corrections.statics, state.corrections.statics);
  return { ...last, order: { ...last.order, ...order }, change };
}

/**
 * If the fallback is a match for the data, solves with it from the start, and keeps that if it then fits better. It
 * could not go on from the present statics, since it is blind to the bow by which wide planes try to flatten folds.
 */
async function fallBack(runner: PassRunner, reference: Reference, highCut: number): Promise<void> {
  const { state } = runner;
  const scouted = await runner.run({ role: 'scout', reference, highCut });
  if (runner.relativeFit(scouted.correlation) < LEAST_FIT || runner.finished({ role: 'fallback', reference })) return;
  const other = runner.afresh();
  await runMultiscale(other, { multiscale: reference }, state.stages.find(({ kept }) => kept)?.highCut);
  const isBetter = (await settle(other, { role: 'wide', reference, highCut })).correlation >= scouted.correlation;
  state.record(asStage(runner, other, { name: reference.name, role: 'fallback' }), isBetter);
  if (isBetter) state.measured = other.state.measured;
}

async function widen(runner: PassRunner, { wide, fallback }: Schedule): Promise<void> {
  const { settings, expectation } = runner.state;
  const highCut = workingBand(settings);
  for (const reference of wide) {
    const { fit } = await settle(runner, { role: 'wide', reference, highCut });
    if (runner.relativeFit(fit) >= LEAST_FIT) continue;
    // Once any wide reference has matched, it has found more than the fallback would.
    if (fallback && reference === wide[0] && !expectation.startUncertainty) await fallBack(runner, fallback, highCut);
    return;
  }
}

async function finish(runner: PassRunner, { finish: reference }: Schedule): Promise<void> {
  const { state } = runner;
  while (!runner.restraint) await settle(runner, { role: 'finish', reference, highCut: state.settings.highCut });
  const { trial, restraint: change } = runner;
  if (state.rmsPerTrace(change) * workingBand(state.settings) > SETTLED_PERIODS)
    state.record({ ...trial!, order: { ...trial!.order, name: 'long wavelengths', role: undefined }, change }, true);
}

/**
 * Whether two sets of velocities are those of one kind of wave. Ground roll has under half the speed of reflections.
 */
function areAlike(...fields: VelocityField[]): boolean {
  const [slower, faster] = extent(fields.map((field) => median(field.flatMap(({ velocities }) => velocities))));
  return faster < 1.5 * slower;
}

/**
 * At low frequencies ground roll, and the phase of the sources themselves, can lead whole groups of stations a cycle
 * astray, where no single pick can leave. So this widens the band again from `first` Hz, and keeps whatever fits the
 * full band best.
 */
async function startAfresh(runner: PassRunner, schedule: Schedule, first: number): Promise<void> {
  const [{ state }, other] = [runner, runner.afresh()];
  const { assessment, velocity } = state;
  await runMultiscale(other, { multiscale: { ...schedule.multiscale, planner: schedule.restart! } }, first);
  // Other velocities would mute the traces otherwise, and the fits could not be compared.
  if (velocity && areAlike(velocity, other.state.velocity ?? velocity)) other.state.velocity = velocity;
  await widen(other, { ...schedule, fallback: undefined });
  await finish(other, schedule);
  const isBetter = other.trial!.assessment.fit > CLEAR_GAIN * assessment!.fit;
  state.record(asStage(runner, other, { name: 'fresh start', role: undefined }), isBetter);
  if (isBetter) state.corrections = other.state.corrections;
  else state.assessment = assessment;
}

/** Whether stations went to other cycles after the first change. */
function haveJumped({ stages }: SolveState): boolean {
  return stages
    .slice(stages.findIndex(({ kept }) => kept) + 1)
    .some(
      (stage) =>
        stage.role !== 'scout' &&
        stage.role !== 'fallback' &&
        stage.agreement >= LEAST_AGREEMENT &&
        cyclesOf(stage) > SAFE_CYCLES,
    );
}

/** Leaves the statics and their assessment in the state. */
export async function runSchedule(
  job: Job,
  state: SolveState,
  sharing: Sharing,
  schedule: Schedule,
  firstHighCut?: number,
): Promise<void> {
  const runner = new PassRunner(job, state, sharing, schedule.sureReach);
  await runMultiscale(runner, schedule, firstHighCut);
  await widen(runner, schedule);
  await finish(runner, schedule);
  // First breaks have put the stations on their cycles, and a low band would only lead them off.
  if (!schedule.restart || state.expectation.startUncertainty || !haveJumped(state)) return;
  for (const share of FRESH_BANDS) await startAfresh(runner, schedule, share * workingBand(state.settings));
}
