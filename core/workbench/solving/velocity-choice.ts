// Which velocities a solve, a stack or an image uses.
import { resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { ungroupedNumber } from '../../formats/text/spelled-number.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import type { Project } from '../../project/project.ts';
import type { SolveRequest } from '../../project/unfinished-solves.ts';
import type { Corrections } from '../../survey/corrections.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { otherStatics } from '../../survey/tables/statics-signature.ts';
import { velocityTableParameters } from '../../survey/tables/parameters.ts';
import { resolveVelocity, type VelocityRequest } from '../../survey/tables/read-velocity.ts';

/** The project's picks, with a warning if they were made under other statics than `corrections`. */
export function savedPicks(
  project: Project | undefined,
  corrections: Corrections | undefined,
  warn: (message: string) => void,
): VelocityField | undefined {
  const picks = project?.velocityPicks();
  const warning =
    picks &&
    corrections &&
    otherStatics("The project's velocities", project!.staticsOfPicks(), project!.opened.survey, corrections);
  if (warning) warn(warning);
  return picks;
}

/**
 * `choice` is "picks" for the project's own, a constant in m/s, or the path of a table. Given the statics that they are
 * to be used with, it warns of picks that were made under others.
 */
export function chosenVelocity(
  choice: number | string | undefined,
  opened: OpenedSurvey,
  project: Project | undefined,
  request: VelocityRequest,
  corrections?: Corrections,
): VelocityField | undefined {
  const pickedUnder = (signature: readonly number[]): void => {
    const warning = corrections && otherStatics(`The velocities of ${choice}`, signature, opened.survey, corrections);
    if (warning) request.warn(warning);
  };
  if (choice !== 'picks')
    return choice === undefined ? undefined : resolveVelocity(choice, opened, { pickedUnder, ...request });
  const picks = savedPicks(project, corrections, request.warn);
  if (!picks)
    throw new InputError("No velocity picks are saved. Pick them in the window's Velocity view, or give a file.");
  return picks;
}

/** A solve's velocities, and the record of their choice: a constant in m/s, or a table's whole path and its options. */
export function describedVelocity(
  choice: number | string | undefined,
  opened: OpenedSurvey,
  project: Project | undefined,
  request: VelocityRequest,
): Pick<SolveRequest, 'velocity' | 'velocityChoice'> {
  const velocity = chosenVelocity(choice, opened, project, request);
  if (!velocity) return {};
  if (choice === 'picks') return { velocity, velocityChoice: { velocity: choice } };
  if (!Number.isNaN(ungroupedNumber(String(choice))))
    return { velocity, velocityChoice: { velocity: velocity[0].velocities[0] } };
  const options = Object.entries(velocityTableParameters.parse(request)).filter(([, value]) => value !== undefined);
  return { velocity, velocityChoice: { velocity: resolve(String(choice)), ...Object.fromEntries(options) } };
}
