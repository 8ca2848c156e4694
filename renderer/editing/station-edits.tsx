import type { ReactNode } from 'react';
import type { BySide } from '../../core/survey/survey.ts';
import type { CallInput } from '../../core/workbench/service/protocol.ts';
import { Button } from '../controls/buttons.tsx';
import { NumberField } from '../controls/fields.tsx';
import { capitalise } from '../controls/format.ts';
import { PartSelect } from '../statics/part-select.tsx';
import { BOTH_SIDES, partShown, type IterationData } from '../statics/side-figures.ts';
import { useStaticsSettings } from '../statics/statics-settings.ts';
import { makeEdit, useCanEdit } from './edits.ts';

interface StationEditsProps {
  readonly stations: Partial<BySide<readonly number[]>>;
  readonly iteration: IterationData;
}

/** What can be done to one station or to many. Statics are changed in the part that the plots show. */
export function StationEdits({ stations, iteration }: StationEditsProps): ReactNode {
  const disabled = !useCanEdit();
  const shown = partShown(
    iteration,
    useStaticsSettings((settings) => settings.part),
  );
  const part = shown === 'total' ? undefined : shown;
  const chosen = (values: BySide<ArrayLike<number>>): number[] =>
    BOTH_SIDES.flatMap((side) => (stations[side] ?? []).map((station) => values[side][station]));
  const statics = chosen(
    iteration.parts.find(({ name }) => name === part)?.values ?? iteration.corrections.statics,
  ).map((seconds) => Number((1000 * seconds).toFixed(2)));
  const polarities = chosen(iteration.corrections.polarity);
  const excluded = polarities.every((polarity) => polarity === 0);
  const edit = (action: CallInput<'editStation'>['action'], staticMs?: number): void => {
    // An edit of the total makes a residual, which would then be shown in its place.
    if (iteration.parts.length > 1) useStaticsSettings.setState({ part: shown });
    makeEdit({ stations, action, part, staticMs });
  };
  const button = (action: Parameters<typeof edit>[0], title: string, usable = true): ReactNode => (
    <Button
      title={title}
      disabled={disabled || !usable}
      aria-pressed={action === 'flip' ? polarities.every((polarity) => polarity < 0) : undefined}
      onClick={() => edit(action)}
    >
      {capitalise(action)}
    </Button>
  );
  return (
    <>
      <div className="static-field row">
        <PartSelect label="Edit" iteration={iteration} />
        <NumberField
          label="Static"
          hideLabel={iteration.parts.length > 1}
          unit="ms"
          width={72}
          placeholder="various"
          value={new Set(statics).size === 1 ? statics[0] : undefined}
          disabled={disabled}
          onChange={(value) => edit('set', value)}
        />
      </div>
      <div className="station-edits row">
        {button('zero', 'Set the static to 0', statics.some(Boolean))}
        {button('smooth', 'Take a weighted mean of the stations around')}
        {button('interpolate', 'Replace the static from the stations that are not selected')}
      </div>
      <div className="station-edits row">
        {button('flip', 'Reverse the polarity of its traces', !excluded)}
        {!excluded && button('exclude', 'Leave its traces out of solves and stacks')}
        {polarities.includes(0) && button('include', 'Use its traces again')}
      </div>
    </>
  );
}
