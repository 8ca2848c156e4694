import { mean, rms } from '../../../core/base/numbers.ts';
import { fixed } from '../../../core/base/wording.ts';
import type { NearSurface } from '../../../core/near-surface/model.ts';
import type { NewIteration } from '../../../core/project/iterations.ts';
import { partOf, partsIn } from '../../../core/survey/corrections.ts';
import type { OpenedSurvey } from '../../../core/survey/opened-survey.ts';
import { bySide, SIDES } from '../../../core/survey/survey.ts';
import type { Outcome } from '../../command.ts';
import { describeSolution, paragraphs } from '../../solution-outcome.ts';
import { formatTable } from '../../terminal.ts';

function modelJson({ details }: OpenedSurvey, model: NearSurface): object {
  return {
    layers: model.layers.map(({ velocity, base }) => ({
      velocity_m_per_s: mean(velocity.receiver),
      base_depth_m: base && mean(model.surface.receiver) - mean(base.receiver),
    })),
    weathering_velocity_from: model.weatheringFrom,
    method: model.grid ? 'tomography' : 'layers',
    choice: model.choice,
    misfit_ms: 1000 * model.misfit,
    rms_misfit_ms: model.rmsMisfit && 1000 * model.rmsMisfit,
    mistimed: model.mistimed.map(({ station, late }) => ({ id: details.source.ids[station], late_ms: 1000 * late })),
    misplaced: model.misplaced.map(({ side, station, x, y }) => ({
      kind: side,
      id: details[side].ids[station],
      x_m: x,
      y_m: y,
    })),
  };
}

/** The residual solve, and for a whole solve its earlier steps and the size of each part. */
export function describe(
  opened: OpenedSurvey,
  iteration: Omit<NewIteration, 'parent'>,
  model?: NearSurface,
  verbose?: boolean,
): Outcome {
  const { corrections, steps } = iteration;
  const solution = { stages: [], parameters: {}, ...iteration };
  if (!steps) return describeSolution(opened, solution, { verbose });
  const sizes = partsIn(corrections).map((part) => {
    const values = partOf(corrections, part);
    const spread = (all: Float64Array, level = mean(all)): number => rms(all.map((value) => value - level));
    return {
      part,
      mean_ms: bySide((side) => 1000 * mean(values[side])),
      spread_ms: bySide((side) => 1000 * spread(values[side])),
    };
  });
  const earlier = paragraphs(
    steps.map(({ name, note }) => `${name[0].toUpperCase()}${name.slice(1)}. ${note}`).join('\n'),
    formatTable(
      ['Part', 'Source mean ms', 'Source spread ms', 'Receiver mean ms', 'Receiver spread ms'],
      sizes.map(({ part, mean_ms, spread_ms }) => [
        part,
        ...SIDES.flatMap((side) => [fixed(mean_ms[side], 1), fixed(spread_ms[side], 1)]),
      ]),
    ),
  );
  const { json, text } = describeSolution(opened, solution, { earlier, verbose });
  const { elevation, smoothing, replacementVelocity } = corrections.level ?? {};
  return {
    json: {
      ...json,
      steps,
      parts: sizes,
      datum_m: elevation,
      floating_datum_smoothing_m: smoothing,
      replacement_velocity_m_per_s: replacementVelocity,
      near_surface: model && modelJson(opened, model),
    },
    text,
  };
}
