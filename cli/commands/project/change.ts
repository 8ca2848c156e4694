import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { parameter } from '../../../core/base/parameters.ts';
import { EDIT_ACTIONS, editedIteration, stationNamed } from '../../../core/project/edits.ts';
import { iterationTable } from '../../../core/workbench/tables.ts';
import { defineCommand } from '../../command.ts';
import { iterationParameter, openProject, PROJECT_OPERAND } from '../../input.ts';
import { tableText } from '../../solution-outcome.ts';

const labels = z.strictObject({
  iteration: iterationParameter,
  name: parameter(z.string().trim().min(1).optional(), { label: 'Name', description: 'The new name.' }),
  note: parameter(z.string().optional(), { label: 'Note', description: 'The new note.' }),
  final: parameter(z.boolean().optional(), {
    label: 'Final',
    description: 'Marks it as the one final iteration, which commands then use by default. --no-final unmarks it.',
  }),
});

export const label = defineCommand({
  description: 'Renames an iteration, gives it a note, or marks it as final. Nothing else of an iteration can change.',
  operands: PROJECT_OPERAND,
  flags: { own: labels },
  workers: false,
  examples: ['eomap project label solved.eomap --iteration Polished --note "Sent to imaging" --final'],
  async run({ operands: [path], flags, job }) {
    const { iteration: choice, ...changes } = flags.own;
    if (Object.keys(changes).length === 0) throw new InputError('Give --name, --note or --final.');
    using project = await openProject(job, path, 'write');
    const id = project.iterations.find(choice);
    project.iterations.label(id, changes);
    const iteration = project.iterations.get(id);
    const { name, note, final } = iteration;
    return { json: { id, name, note, final }, text: tableText(iterationTable([iteration])) };
  },
});

const edits = z.strictObject({
  iteration: iterationParameter,
  source: parameter(z.string().optional(), {
    label: 'Source',
    description: 'Id of a source, as in the statics table.',
  }),
  receiver: parameter(z.string().optional(), { label: 'Receiver', description: 'Id of a receiver.' }),
  action: parameter(z.enum(EDIT_ACTIONS).default('set'), {
    label: 'Action',
    description: 'What to do to the station.',
  }),
  static: parameter(z.number().optional(), { label: 'Static', description: 'The static to set.', unit: 'ms' }),
});

export const edit = defineCommand({
  description: "Sets or zeroes one station's static, or excludes or flips its traces, as a new iteration.",
  operands: PROJECT_OPERAND,
  flags: { own: edits },
  workers: false,
  examples: [
    'eomap project edit solved.eomap --source 12 --static -4.5',
    'eomap project edit solved.eomap --iteration latest --source 7 --action exclude',
  ],
  async run({ operands: [path], flags, job }) {
    const { source, receiver, action, static: staticMs } = flags.own;
    if ((source === undefined) === (receiver === undefined))
      throw new InputError('Give either --source or --receiver.');
    if (action !== 'set' && staticMs !== undefined)
      throw new InputError(`--static does not go with --action ${action}.`);
    using project = await openProject(job, path, 'write');
    const { opened, iterations } = project;
    const side = source === undefined ? 'receiver' : 'source';
    const station = stationNamed(opened, side, source ?? receiver!);
    const parent = iterations.get(iterations.find(flags.own.iteration));
    const iteration = iterations.add(editedIteration(opened, parent, { side, station, action, staticMs }));
    return {
      json: { iteration, parent: parent.id },
      text: `Saved as iteration ${iteration}, from iteration ${parent.id}.`,
    };
  },
});
