import type { ReactNode } from 'react';
import { Select } from '../controls/fields.tsx';
import { capitalise } from '../controls/format.ts';
import { partShown, type IterationData } from './side-figures.ts';
import { useStaticsSettings, type PartChoice } from './statics-settings.ts';

/** Chooses the part that is plotted and edited, where the statics have several. */
export function PartSelect({ label, iteration }: { label: string; iteration: IterationData }): ReactNode {
  const wanted = useStaticsSettings((settings) => settings.part);
  if (iteration.parts.length === 1) return null;
  const parts: PartChoice[] = [...iteration.parts.map(({ name }) => name), 'total'];
  return (
    <Select
      label={label}
      value={partShown(iteration, wanted)}
      options={parts.map((value) => ({ value, label: capitalise(value) }))}
      onChange={(part) => useStaticsSettings.setState({ part })}
    />
  );
}
