import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { placesNamed } from '../../../core/base/id-ranges.ts';
import { parameter } from '../../../core/base/parameters.ts';
import {
  EDIT_ACTIONS,
  iterationOfEdits,
  POLARITY_ACTIONS,
  stationsNamed,
  type Edit,
} from '../../../core/project/edits.ts';
import { STATIC_PARTS } from '../../../core/survey/corrections.ts';
import type { OpenedSurvey } from '../../../core/survey/opened-survey.ts';
import { judgedIteration } from '../../../core/workbench/iterations/standing.ts';
import { iterationTable } from '../../../core/workbench/iterations/tables.ts';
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
    const iteration = judgedIteration(project, id);
    const { name, note, final } = iteration;
    return { json: { id, name, note, final }, text: tableText(iterationTable([iteration])) };
  },
});

const edits = z.strictObject({
  iteration: iterationParameter,
  source: parameter(z.string().optional(), {
    label: 'Source',
    description: 'Id of a source, as in the statics table, or several such as 12,20-30.',
  }),
  receiver: parameter(z.string().optional(), { label: 'Receiver', description: 'The same for receivers.' }),
  trace: parameter(z.string().optional(), {
    label: 'Trace',
    description: 'Single traces to exclude, include or flip, counted from 1 through the files.',
  }),
  action: parameter(z.enum(EDIT_ACTIONS).default('set'), {
    label: 'Action',
    description: 'What to do. Smoothing and interpolation use the stations around, of the same side.',
  }),
  static: parameter(z.number().optional(), { label: 'Static', description: 'The static to set.', unit: 'ms' }),
  part: parameter(z.enum(STATIC_PARTS).optional(), {
    label: 'Part',
    description: 'The part of the static to change; by default the total.',
  }),
});

function editOf(opened: OpenedSurvey, flags: z.output<typeof edits>): Edit {
  const { source, receiver, trace, action, part, static: staticMs } = flags;
  if (trace === undefined) {
    const side = source === undefined ? 'receiver' : 'source';
    return { stations: { [side]: stationsNamed(opened, side, source ?? receiver!) }, action, part, staticMs };
  }
  const { traceCount } = opened.survey;
  const traces = placesNamed(
    Array.from({ length: traceCount }, (_, k) => String(k + 1)),
    trace,
  );
  const ofTraces = POLARITY_ACTIONS.find((each) => each === action);
  if (!traces) throw new InputError(`There is no trace "${trace}". They run from 1 to ${traceCount}.`);
  if (!ofTraces) throw new InputError('With --trace, give --action exclude, include or flip.');
  return { traces, action: ofTraces };
}

export const edit = defineCommand({
  description:
    'Sets, zeroes, smooths or interpolates statics, or excludes or flips stations or single traces, as a new iteration.',
  operands: PROJECT_OPERAND,
  flags: { own: edits },
  workers: false,
  examples: [
    'eomap project edit solved.eomap --source 12 --static -4.5',
    'eomap project edit solved.eomap --iteration latest --source 7 --action exclude',
    'eomap project edit solved.eomap --receiver 20-24 --action interpolate --part residual',
  ],
  async run({ operands: [path], flags, job }) {
    const { source, receiver, trace, action, static: staticMs } = flags.own;
    if ([source, receiver, trace].filter((given) => given !== undefined).length !== 1)
      throw new InputError('Give either --source or --receiver, or else --trace.');
    if (action !== 'set' && staticMs !== undefined)
      throw new InputError(`--static does not go with --action ${action}.`);
    using project = await openProject(job, path, 'write');
    const { opened, iterations } = project;
    const parent = iterations.get(iterations.find(flags.own.iteration));
    const iteration = iterations.add(iterationOfEdits(opened, parent, [editOf(opened, flags.own)]));
    return {
      json: { iteration, parent: parent.id },
      text: `Saved as iteration ${iteration}, from iteration ${parent.id}.`,
    };
  },
});
