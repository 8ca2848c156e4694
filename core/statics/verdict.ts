import type { Job } from '../base/job.ts';
import { median } from '../base/numbers.ts';
import { bySide, SIDES, type BySide, type Geometry, type Side } from '../survey/survey.ts';
import { AutoReferences } from './auto/references.ts';
import { stacksToNothing } from './auto/reflections.ts';
import { spreadLength } from './auto/restraint.ts';
import { STATION_FLAGS, type StationTrust, type Verdict } from './solution.ts';
import type { Solver } from './solver.ts';
import { LEAST_AGREEMENT } from './trust.ts';

/** What a verdict rests on. */
export interface Evidence {
  readonly trust: BySide<StationTrust>;
  readonly agreement: number;
  /** The rms change, in seconds, that a second opinion asks for. */
  readonly objection: number;
}

/** A second opinion that would move the statics by this share of the dominant period is worth telling of. */
const NOTABLE_PERIODS = 0.05;

/** On synthetic surveys a pass leaves each station wrong by about this share of the change that it made to the traces. */
const LEFT_BY_A_PASS = 0.2;

function widened({ assessment }: Solver, extra: (side: Side, station: number) => number): BySide<StationTrust> {
  return bySide((side) => {
    const own = assessment!.trust[side];
    return { ...own, uncertainty: own.uncertainty.map((value, k) => Math.hypot(value, extra(side, k))) };
  });
}

export function ownEvidence(solver: Solver): Evidence {
  // auto has counted what its passes leave.
  const left = solver.settings.method === 'auto' ? 0 : LEFT_BY_A_PASS * solver.stages.at(-1)!.change;
  return { trust: widened(solver, () => left), agreement: solver.assessment!.agreement, objection: 0 };
}

/**
 * Asks local planes what they make of a method's result. A reference that holds a station's own traces, or has been
 * iterated into a cycle skip, agrees with itself however wrong it is.
 */
export async function secondOpinion(job: Job, solver: Solver): Promise<Evidence> {
  const other = solver.afresh();
  other.corrections = solver.corrections;
  const { change, assessment } = await other.attempt(job, {
    name: 'check',
    planner: new AutoReferences(solver.survey).planes(),
    highCut: solver.stages.at(-1)!.highCut,
    settings: { decomposition: 'super-trace', sweeps: 2, picker: 'peak', normalisation: 'power', minContributions: 1 },
  });
  const trust = widened(solver, (side, station) => change[side][station]);
  return { trust, agreement: assessment.agreement, objection: solver.rmsPerTrace(change) };
}

const NO_REFLECTIONS_ADVICE =
  ' The CMP stack shows no reflections: check that these are not the delays of other waves.';
const SHORT_SURVEY_ADVICE =
  ' The survey is no longer than its spread, so a bow in the statics trades against velocity: pick velocities again.';

function isShort(geometry: Geometry): boolean {
  const { columns, columnSpacing, rows, rowSpacing } = geometry.bins;
  return Math.max(columns * columnSpacing, rows * rowSpacing) <= spreadLength(geometry);
}

function refusal(reason: string): Verdict {
  const advice = 'The statics are left as they were. Try a window, mute or band that holds reflections.';
  return { supported: false, summary: `The data do not support a solution: ${reason}. ${advice}` };
}

export function judge({ trust, agreement, objection }: Evidence, { survey, settings, stages }: Solver): Verdict {
  const flags = SIDES.flatMap((side) => [...trust[side].flags]);
  const recorded = SIDES.flatMap((side) => Array.from(trust[side].flags).filter((_, k) => trust[side].fold[k] > 0));
  const lost = recorded.filter((bits) => bits & STATION_FLAGS.unsupported).length;
  if (agreement < LEAST_AGREEMENT) {
    return refusal(`independent halves of the stations' traces agree at only ${agreement.toFixed(2)}`);
  }
  if (2 * lost > recorded.length)
    return refusal(`at ${lost} of the ${flags.length} stations no peak stands out of the noise`);
  const noReflections = stacksToNothing(stages);
  if (noReflections && settings.suppressGroundRoll) {
    return refusal('the traces agree only in their ground roll, and their CMP stack shows no reflections');
  }
  const inMs = (seconds: number): string => `${Number((1000 * seconds).toPrecision(2))} ms`;
  const suspect = flags.filter((bits) => bits & ~STATION_FLAGS['low-fold']).length;
  const uncertainty = median(SIDES.flatMap((side) => [...trust[side].uncertainty]));
  const doubt = ` A reference that is neutral to dip would still move the traces by ${inMs(objection)}: try auto.`;
  return {
    supported: true,
    summary:
      `The median uncertainty is ${inMs(uncertainty)}, and ` +
      `${suspect === 0 ? 'none' : suspect} of the ${flags.length} stations ${suspect > 1 ? 'are' : 'is'} suspect.` +
      (objection * settings.dominantFrequency > NOTABLE_PERIODS ? doubt : '') +
      (noReflections ? NO_REFLECTIONS_ADVICE : '') +
      (isShort(survey) ? SHORT_SURVEY_ADVICE : ''),
  };
}
