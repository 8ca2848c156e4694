import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { copyCorrections, noCorrections, type Corrections } from '../survey/corrections.ts';
import { bySide, type BySide, type Survey } from '../survey/survey.ts';
import { surveySource } from '../survey/trace-source.ts';
import { solveAutomatically } from './auto/auto.ts';
import { climb } from './climb.ts';
import { conditionTraces } from './conditioning.ts';
import { addStatics } from './decomposition/problem.ts';
import { referenceMethods } from './methods/index.ts';
import type { StaticsParameters } from './parameters.ts';
import type { Probe } from './probe/probe.ts';
import { externalPlanner } from './references/external.ts';
import { deriveSettings, type StaticsSettings } from './settings.ts';
import { STATION_FLAGS, type Solution } from './solution.ts';
import { Solver, type SolverOptions } from './solver.ts';
import { addTrimStatics } from './trim.ts';
import { unknownStatic } from './trust.ts';
import { judge, ownEvidence, secondOpinion, type Evidence } from './verdict.ts';

export interface SolveOptions extends SolverOptions {
  /** Field statics or an earlier iteration. The solution includes them. */
  readonly start?: Corrections;
  /**
   * Each trace's first arrival as recorded, before any static, in seconds; NaN where unknown. Its wavetrain is muted,
   * unless the parameters give a mute.
   */
  readonly firstBreaks?: Float32Array;
  /** One standard deviation of the starting statics, in seconds: the size of what is left to find. */
  readonly startUncertainty?: BySide<Float64Array>;
  /** True when the import found the geometry suspect. The verdict is then never good. */
  readonly doubtfulGeometry?: boolean;
  /** Reference traces of the same geometry, used in place of those that the method would make. */
  readonly referenceSurvey?: Survey;
}

/** Conditions the traces, with the starting statics built in, and gives a solver that is ready for its first pass. */
async function startSolver(
  job: Job,
  survey: Survey,
  parameters: StaticsParameters,
  options: SolveOptions,
): Promise<{ solver: Solver; probe: Probe }> {
  const { settings, probe } = await deriveSettings(job.part(0, 0.05), survey, parameters);
  // Trim statics belong to the solution that they were measured on.
  const raw = surveySource(survey, options.start && copyCorrections({ ...options.start, trim: undefined }));
  if (raw.traces.length === 0) throw new InputError('Every station is excluded. Include some, and solve again.');
  const conditioned = await conditionTraces(job.part(0.05, 1), raw, settings, probe, options.firstBreaks);
  return { solver: new Solver(conditioned, settings, options), probe };
}

function withoutSolution(
  solution: Solution,
  start: Corrections,
  settings: StaticsSettings,
  known?: BySide<Float64Array>,
): Solution {
  const trust = bySide((side) => {
    if (known)
      return {
        ...solution.trust[side],
        uncertainty: Float32Array.from(known[side]),
        flags: new Uint8Array(known[side].length),
      };
    const { uncertainty, flags } = solution.trust[side];
    return {
      ...solution.trust[side],
      uncertainty: uncertainty.map(() => unknownStatic(settings, side)),
      flags: flags.map(() => STATION_FLAGS.unsupported),
    };
  });
  return { ...solution, corrections: copyCorrections(start), trust, velocity: undefined };
}

function conclude(solver: Solver, start: Corrections, evidence: Evidence, known?: BySide<Float64Array>): Solution {
  const { settings, stages, velocity, corrections: found } = solver;
  const { panel } = solver.assessment!;
  const statics = addStatics(found.statics, start.statics);
  const corrections = { ...copyCorrections({ ...start, statics }), trim: found.trim };
  const verdict = judge(evidence, solver);
  const solution = { corrections, stages, velocity, parameters: settings, trust: evidence.trust, panel, verdict };
  return solution.verdict.supported ? solution : withoutSolution(solution, start, settings, known);
}

/** Solves a survey's surface-consistent residual statics. */
export async function solveStatics(
  job: Job,
  survey: Survey,
  parameters: StaticsParameters = {},
  options: SolveOptions = {},
): Promise<Solution> {
  const { solver, probe } = await startSolver(job.part(0, 0.08), survey, parameters, options);
  const { method } = solver.settings;
  const passes = job.part(0.08, 0.94);
  if (options.referenceSurvey) {
    await climb(passes, solver, 'reference', externalPlanner(survey, options.referenceSurvey, probe));
  } else if (method === 'auto') await solveAutomatically(passes, solver);
  else await climb(passes, solver, method, referenceMethods[method].createPlanner());
  // One pass of EOMAP has fitted nothing yet, and leaves each station out of its own reference.
  const independent =
    options.referenceSurvey || method === 'auto' || (method === 'eomap' && solver.stages.length === 1);
  const evidence = independent ? ownEvidence(solver) : await secondOpinion(job.part(0.94, 0.97), solver);
  if (solver.settings.maxTrim > 0) await addTrimStatics(job.part(0.97, 1), solver);
  return conclude(solver, options.start ?? noCorrections(survey), evidence, options.startUncertainty);
}
