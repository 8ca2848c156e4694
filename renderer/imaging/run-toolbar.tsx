import { ChartSpline, ChevronLeft, ChevronRight, Download, FileDown } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { clamp } from '../../core/base/numbers.ts';
import { Button, IconButton, Segmented } from '../controls/buttons.tsx';
import { NumberField, Select } from '../controls/fields.tsx';
import { Spacer, ToolbarDivider } from '../controls/layout.tsx';
import { useKeys } from '../controls/use-keys.ts';
import { chooseSavePath } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import { DisplayControls } from '../seismic/display-controls.tsx';
import { call } from '../service/client.ts';
import { attempt, notify } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { showIteration, useWorkbench } from '../state/store.ts';
import { isLine, SLICE_NAMES, type SliceChoice } from './places.ts';
import { setImaging, useImaging, type Run } from './settings.ts';

const DIRECTIONS = [
  { value: 'inline', label: 'Inline' },
  { value: 'crossline', label: 'Crossline' },
] as const;

function stepTo(choice: SliceChoice, index: number): void {
  setImaging({ [isLine(choice) ? 'line' : 'gather']: clamp(index, 0, choice.count - 1) });
}

function Stepper({ choice }: { choice: SliceChoice }): ReactNode {
  const { kind, index, count } = choice;
  const name = SLICE_NAMES[kind];
  return (
    <span className="row">
      <IconButton
        icon={ChevronLeft}
        label={`Previous ${kind}`}
        disabled={index === 0}
        onClick={() => stepTo(choice, index - 1)}
      />
      <NumberField
        label={name}
        hideLabel={isLine(choice)}
        unit={`of ${count}`}
        value={index + 1}
        min={1}
        max={count}
        integer
        width={56}
        onChange={(number) => stepTo(choice, number - 1)}
      />
      <IconButton
        icon={ChevronRight}
        label={`Next ${kind}`}
        disabled={index === count - 1}
        onClick={() => stepTo(choice, index + 1)}
      />
    </span>
  );
}

async function exportSection(projectPath: string, run: Run, section: number): Promise<void> {
  const { name } = run.sections[section];
  const path = await chooseSavePath({
    title: `Export: ${name}`,
    suggested: `${withoutExtension(projectPath)}-${run.id}-${name.toLowerCase().replace(/\W+/g, ' ').trim().replaceAll(' ', '-')}.sgy`,
    filters: [{ name: 'SEG-Y', extensions: ['sgy', 'segy'] }],
  });
  if (!path) return;
  await call('exportImaging', { run: run.id, section, path });
  notify('good', `Saved ${path}`);
}

async function adoptVelocities({ id }: Run): Promise<void> {
  const saved = await call('velocityPicks', {});
  if (saved.length > 0 && !confirm("Replace the project's saved velocity picks with those of this run?")) return;
  await call('keepImagingVelocity', { run: id });
  notify('good', "These velocities are now the project's picks.");
}

export function RunToolbar({ run, main, beside }: { run: Run; main: SliceChoice; beside?: SliceChoice }): ReactNode {
  const { project } = useProject();
  const { page, direction, display } = useImaging();
  const busy = useWorkbench((state) => state.job !== null);
  const iteration = useWorkbench((state) => state.iteration);
  const stepped = beside ?? main;
  const step = (choice: SliceChoice, by: number) => (event: KeyboardEvent) =>
    stepTo(choice, choice.index + by * (event.shiftKey ? 10 : 1));
  useKeys({
    ArrowLeft: step(stepped, -1),
    ArrowRight: step(stepped, 1),
    ArrowUp: step(main, 1),
    ArrowDown: step(main, -1),
  });
  const mains = run.sections.flatMap(({ name, role }, value) => (role === 'gathers' ? [] : [{ value, label: name }]));
  const showsSections = page === 'sections' || !run.figures?.length;
  const exporting = ({ section }: SliceChoice): ComponentProps<'button'> => ({
    disabled: busy || !run.cached,
    onClick: () => attempt(exportSection(project.path, run, section)),
  });
  return (
    <>
      <Segmented
        label="Show"
        value={showsSections ? 'sections' : 'figures'}
        options={[
          { value: 'sections', label: 'Section' },
          { value: 'figures', label: 'Figures', disabled: !run.figures?.length },
        ]}
        onChange={(chosen) => setImaging({ page: chosen })}
      />
      {showsSections && (
        <>
          {mains.length > 1 && (
            <Select
              label="Section"
              hideLabel
              value={main.section}
              options={mains}
              onChange={(section) => setImaging({ section })}
            />
          )}
          {run.sections[main.section].slices.crossline && (
            <Segmented
              label="Direction"
              value={direction}
              options={DIRECTIONS}
              onChange={(chosen) => setImaging({ direction: chosen, line: undefined })}
            />
          )}
          {main.count > 1 && <Stepper choice={main} />}
          {beside && <Stepper choice={beside} />}
          <ToolbarDivider />
          <DisplayControls display={display} onChange={(changed) => setImaging({ display: changed })} />
        </>
      )}
      <Spacer />
      {run.madeIteration !== undefined && run.madeIteration !== iteration && (
        <Button onClick={() => showIteration(run.madeIteration!)}>Go on from these statics</Button>
      )}
      {run.velocity && (
        <Button icon={ChartSpline} disabled={project.readOnly} onClick={() => attempt(adoptVelocities(run))}>
          Keep velocities
        </Button>
      )}
      <IconButton icon={Download} label="Export the section as SEG-Y" {...exporting(main)} />
      {beside && <IconButton icon={FileDown} label="Export the gathers as SEG-Y" {...exporting(beside)} />}
    </>
  );
}
