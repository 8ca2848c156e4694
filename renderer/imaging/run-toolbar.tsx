import { ChartSpline, Download, FileDown } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Button, IconButton, Segmented, Toggle } from '../controls/buttons.tsx';
import { Select } from '../controls/fields.tsx';
import { ToolbarDivider } from '../controls/layout.tsx';
import { agrees } from '../controls/question.tsx';
import { chooseSavePath } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import { DisplayControls } from '../seismic/display-controls.tsx';
import { lineNumbers } from '../seismic/line-numbers.ts';
import { Stepper } from '../seismic/stepper.tsx';
import { call } from '../service/client.ts';
import { attempt, notify } from '../state/notices.ts';
import { usePlace } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { showIteration, useWorkbench } from '../state/store.ts';
import { quantityIn } from './feet.ts';
import { isLine, type SliceChoice } from './places.ts';
import { setImaging, useImaging, type Run } from './settings.ts';
import type { Slices } from './use-slices.ts';

const DIRECTIONS = ['inline', 'crossline'] as const;

function SliceStepper({ choice, goTo }: { choice: SliceChoice } & Pick<Slices, 'goTo'>): ReactNode {
  const { title, place, count, nameAt } = choice;
  return (
    <span className="row">
      {!isLine(choice) && <span className="muted">{title}</span>}
      <Stepper
        {...{ count, place, nameAt }}
        noun={title.toLowerCase()}
        keys={isLine(choice) ? ['ArrowDown', 'ArrowUp'] : undefined}
        onChange={(at) => goTo(choice, at)}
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
  const consequence = "The project's saved picks give way to the velocities of this run.";
  if (saved.length > 0 && !(await agrees({ title: 'Replace the picks?', consequence, action: 'Replace' }))) return;
  await call('keepImagingVelocity', { run: id });
  notify('good', "These velocities are now the project's picks.");
}

export function RunToolbar({ run, main, beside, goTo }: { run: Run } & Slices): ReactNode {
  const { project, unit } = useProject();
  const direction = usePlace((place) => place.direction);
  const { page, display, pickingDips = false } = useImaging();
  const busy = useWorkbench((state) => state.job !== null);
  const iteration = useWorkbench((state) => state.iteration);
  const mains = run.sections.flatMap(({ name, role }, value) =>
    role === 'gathers' ? [] : [{ value, label: quantityIn(unit, name).label }],
  );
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
          {(run.sections[main.section].slices.crossline ?? 0) > 1 && (
            <Segmented
              label="Direction"
              value={direction}
              options={DIRECTIONS.map((value) => ({
                value,
                label: lineNumbers(run.sections[main.section].grid!, value).title,
              }))}
              onChange={(chosen) => usePlace.setState({ direction: chosen })}
            />
          )}
          {main.count > 1 && <SliceStepper choice={main} goTo={goTo} />}
          {beside && <SliceStepper choice={beside} goTo={goTo} />}
          {beside && run.sections[beside.section].takesDips && (
            <Toggle
              label="Pick dip limits"
              title="Click on the gather where its events should end, as for a mute. Then run again."
              value={pickingDips}
              onChange={(chosen) => setImaging({ pickingDips: chosen })}
            />
          )}
          {(beside || run.sections[main.section].role !== 'attribute') && (
            <>
              <ToolbarDivider />
              <DisplayControls display={display} onChange={(changed) => setImaging({ display: changed })} />
            </>
          )}
        </>
      )}
      <span className="row imaging-actions">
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
      </span>
    </>
  );
}
