import type { Job } from '../../base/job.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import type { Survey } from '../../survey/survey.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import type { ReferencePlan } from '../references/reference.ts';
import type { StaticsSettings } from '../settings/fields.ts';
import type { StageRole } from '../solution.ts';

/** What a reference is planned from. */
export interface PassInput {
  readonly job: Job;
  /** Conditioned traces in the pass's band, with the statics so far, at four or more samples per shortest period. */
  readonly source: TraceSource;
  readonly settings: StaticsSettings;
  /** The user's velocities, or those of the pass before. */
  readonly velocity?: VelocityField;
  /** True when `velocity` is the user's. */
  readonly velocityGiven: boolean;
  /**
   * 1 for each trace that is to be part of no reference. A reference that cannot heed it only judges them more
   * strictly.
   */
  readonly unseen?: Uint8Array;
  readonly role?: StageRole;
}

export interface PlannedPass {
  readonly plan: ReferencePlan;
  /** Velocities picked for this pass. They go to the next one, and into the solution. */
  readonly velocity?: VelocityField;
}

export type PassPlanner = (input: PassInput) => Promise<PlannedPass>;

/** A method with one kind of reference. The engine widens the band, correlates, weighs and stops. */
export interface ReferenceMethod {
  /** For the window: a name, and a short sentence. */
  readonly label: string;
  readonly hint: string;
  /** Its own defaults, given the general ones. The user's parameters override both. */
  defaults(general: StaticsSettings, survey: Survey): Partial<StaticsSettings>;
  /** The wavelength in metres at which its reference follows half of a static, and so hides it. */
  reach(settings: StaticsSettings, survey: Survey): number;
  /**
   * True if a trace is part of its own reference. Its lags are then too small to choose a band by, or to widen it fast.
   */
  readonly holdsOwnTrace?: true;
  /** True if a share of a large survey's traces serves it as well as all. */
  readonly thins?: true;
  /** Called once per solve, so that the planner may keep what it found from one pass to the next. */
  createPlanner(): PassPlanner;
}
