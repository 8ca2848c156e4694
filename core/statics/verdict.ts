import type { Job } from '../base/job.ts';
import { median } from '../base/numbers.ts';
import { bySide, SIDES, type BySide } from '../survey/survey.ts';
import { AutoReferences } from './auto/references.ts';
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

export function ownEvidence({ assessment }: Solver): Evidence {
  return { trust: assessment!.trust, agreement: assessment!.agreement, objection: 0 };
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
  const trust = bySide((side) => {
    const own = solver.assessment!.trust[side];
    return { ...own, uncertainty: own.uncertainty.map((value, k) => Math.hypot(value, change[side][k])) };
  });
  return { trust, agreement: assessment.agreement, objection: solver.rmsPerTrace(change) };
}

export function judge({ trust, agreement, objection }: Evidence, dominantFrequency: number): Verdict {
  if (agreement < LEAST_AGREEMENT) {
    return {
      supported: false,
      summary:
        `The data do not support a solution: independent halves of the stations' traces agree at only ` +
        `${agreement.toFixed(2)}. The statics are left as they were. Try a window, mute or band that holds reflections.`,
    };
  }
  const inMs = (seconds: number): string => `${Number((1000 * seconds).toPrecision(2))} ms`;
  const flags = SIDES.flatMap((side) => [...trust[side].flags]);
  const suspect = flags.filter((bits) => bits & ~STATION_FLAGS['low-fold']).length;
  const uncertainty = median(SIDES.flatMap((side) => [...trust[side].uncertainty]));
  const doubt = ` A reference that is neutral to dip would still move the traces by ${inMs(objection)}: try auto.`;
  return {
    supported: true,
    summary:
      `The median uncertainty is ${inMs(uncertainty)}, and ` +
      `${suspect === 0 ? 'none' : suspect} of the ${flags.length} stations ${suspect > 1 ? 'are' : 'is'} suspect.` +
      (objection * dominantFrequency > NOTABLE_PERIODS ? doubt : ''),
  };
}
