import { useState, type ReactNode } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { Button } from '../controls/buttons.tsx';
import { Select } from '../controls/fields.tsx';
import { Callout } from '../controls/messages.tsx';
import { Dialog } from '../controls/overlays.tsx';
import { ParameterForm } from '../controls/parameter-form.tsx';
import type { ParameterValues } from '../controls/parameter-text.ts';
import { fieldsAreValid } from '../controls/validity.ts';
import { agrees } from '../controls/question.tsx';
import { chooseSavePath } from '../files/choose.ts';
import { fileName, withoutExtension } from '../files/paths.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { attempt, notify } from '../state/notices.ts';
import { useProject } from '../state/project.ts';
import { showDialog } from '../state/screens.ts';
import { useWorkbench } from '../state/store.ts';
import { Verdict } from '../statics/verdict.tsx';
import './export.css';

type Format = CallOutput<'exportFormats'>[number];

const NAME_ENDINGS: Record<Format['format'], string> = {
  csv: 'statics',
  su: 'su',
  sps: 'statics',
  headers: 'headers',
  segy: 'corrected',
  processed: 'processed',
  report: 'report',
};

async function exportAs(
  { format, title, extension }: Format,
  id: number,
  projectPath: string,
  options: ParameterValues,
): Promise<void> {
  const path = await chooseSavePath({
    title: `Export: ${title}`,
    suggested: `${withoutExtension(projectPath)}-${id}-${NAME_ENDINGS[format]}${extension}`,
    filters: [{ name: title, extensions: [extension.slice(1)] }],
  });
  if (!path) return;
  // The dialog has asked only about the file that was named.
  const others = format === 'sps' || format === 'su' ? await call('alsoReplaced', { format, path }) : [];
  const consequence = `This format has a file for each side, so it also replaces ${others.map(fileName).join(' and ')}.`;
  if (others.length && !(await agrees({ title: 'Replace files', consequence, action: 'Replace' }))) return;
  const { files } = await call('exportIteration', { id, format, path, options, replaces: others.length > 0 });
  notify('good', `Wrote ${files.join('\nand ')}`);
}

export function ExportDialog(): ReactNode {
  const { iterations, path, summary } = useProject().project;
  const { data: formats = [] } = useCall('exportFormats', {});
  const [id, setId] = useState(useWorkbench.getState().iteration);
  const [chosen, setChosen] = useState<Format['format']>('csv');
  const format = formats.find((each) => each.format === chosen);
  const [options, setOptions] = useState<ParameterValues>({});
  const isSegy = format?.extension === '.sgy';
  const { data: segyFields } = useCall('segyExportFields', {});
  const { data: tableFields } = useCall('tableExportFields', {});
  const fields = isSegy ? segyFields : chosen === 'csv' ? tableFields : undefined;
  const iteration = iterations.find((each) => each.id === id);
  const close = (): void => showDialog(undefined);
  const [fault, setFault] = useState<string>();
  const start = (): void => {
    if (!format || !fieldsAreValid('.dialog')) return;
    const given = { tableUnit: 'survey', ...(fields && options) };
    call('checkExport', { id, options: given }).then(
      () => {
        close();
        attempt(exportAs(format, id, path, given));
      },
      (error: unknown) => setFault(messageOf(error)),
    );
  };
  const actions = (
    <>
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" disabled={!format} onClick={start}>
        Export…
      </Button>
    </>
  );
  return (
    <Dialog title="Export" width={480} onClose={close} actions={actions}>
      <Select
        label="Iteration"
        value={id}
        options={iterations.map((each) => ({
          value: each.id,
          label: `${each.id}  ${each.name}${each.final ? ' (final)' : ''}`,
        }))}
        onChange={setId}
      />
      {iteration?.kind === 'root' && (
        <Callout tone="warning">This iteration has no statics: they are all zero.</Callout>
      )}
      <Verdict id={id} />
      {fault && <Callout tone="danger">{fault}</Callout>}
      <div className="export-formats" role="radiogroup" aria-label="Format">
        {formats.map(({ format: value, title, description }) => (
          <label key={value}>
            <input
              type="radio"
              name="format"
              aria-label={title}
              checked={value === chosen}
              onChange={() => setChosen(value)}
            />
            <span>{title}</span>
            <span className="muted">{description}</span>
          </label>
        ))}
      </div>
      {fields && (
        <ParameterForm
          fields={fields}
          values={options}
          onChange={setOptions}
          derived={{ tableUnit: summary.unit }}
          underived="default"
        />
      )}
      <p className="muted">
        A static is the correction added to a trace's times: a station that records 8 ms late gets −8.
      </p>
    </Dialog>
  );
}
