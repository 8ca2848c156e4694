import type { ParameterField } from '../../core/base/parameters.ts';
import type { WorkbenchClient } from '../../core/workbench/service/protocol.ts';
import { withLabels } from '../controls/parameter-text.ts';
import { INPUT_FIELDS } from '../solve/input-fields.ts';

/** Under `eomap serve` the resources are flags of that command, so there they keep their names. */
async function fieldsOfEveryForm(client: WorkbenchClient, onDesktop: boolean): Promise<ParameterField[]> {
  const forms = [
    'solveFields',
    'nearSurfaceFields',
    'importFields',
    'staticsTableFields',
    'velocityTableFields',
    'segyExportFields',
  ] as const;
  const fields = await Promise.all([
    ...forms.map((form) => client.call(form, {})),
    client.call('imagingMethods', {}).then((methods) => methods.flatMap((method) => method.fields)),
    client.call('resources', {}).then((resources) => (onDesktop ? resources.fields : [])),
  ]);
  return [...INPUT_FIELDS, ...fields.flat()];
}

/** A message of the core's, with the forms' labels in place of the flags that it names. */
export async function inWordsOfForms(message: string, client: WorkbenchClient, onDesktop: boolean): Promise<string> {
  if (!message.includes('--')) return withLabels(message, []);
  return withLabels(message, await fieldsOfEveryForm(client, onDesktop).catch(() => []));
}
