import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { parameter } from '../../../core/base/parameters.ts';
import { counted } from '../../../core/base/wording.ts';
import { faultOf } from '../../../core/project/linked-files.ts';
import { checkNewProjectPath, Project } from '../../../core/project/project.ts';
import { exportParameters, tableExportParameters } from '../../../core/survey/export/parameters.ts';
import { importParameters } from '../../../core/survey/import/parameters.ts';
import { SIDES } from '../../../core/survey/survey.ts';
import { EXPORT_FORMAT_NAMES, exportIteration } from '../../../core/workbench/exports.ts';
import { defineCommand } from '../../command.ts';
import { formatOfName } from '../../export-format.ts';
import { importSurvey, iterationParameter, openProject, PROJECT_OPERAND } from '../../input.ts';
import { startOf, startParameters } from '../../starting-statics.ts';

export const create = defineCommand({
  description: 'Imports a survey into a new project. The survey stays where it is, and is never changed.',
  operands: {
    '<project>': 'The new file, ending in .eomap.',
    '<survey...>': 'The SEG-Y, SEG-D, SEG-2 or SU files of one survey, or their folder.',
  },
  flags: { start: startParameters, survey: importParameters },
  examples: ['eomap project create line.eomap line.sgy'],
  async run({ operands: [path, ...paths], flags, job }) {
    checkNewProjectPath(path);
    const opened = await importSurvey(job, paths, flags.survey);
    using project = await Project.create(path, opened, flags.survey, startOf(job, opened, flags.start));
    const traces = opened.survey.traceCount;
    const [sources, receivers] = SIDES.map((side) => opened.survey.stations[side].count);
    return {
      json: { project: project.path, traces, sources, receivers },
      text: `Created ${path}: ${counted(traces, 'trace')}, ${counted(sources, 'source')}, ${counted(receivers, 'receiver')}.`,
    };
  },
});

const exportFlags = z.strictObject({
  out: parameter(z.string(), { label: 'Output', description: 'File to write.', file: true }),
  format: parameter(z.enum(EXPORT_FORMAT_NAMES).optional(), {
    label: 'Format',
    description:
      'A table, files for sushiftcsv, SPS, SEG-Y with the statics in its headers, corrected or processed SEG-Y, or the report; ' +
      'by default what the extension of --out suggests.',
  }),
  iteration: iterationParameter,
});

export const exportCommand = defineCommand({
  description: "Writes an iteration's statics, or the survey with them applied.",
  operands: PROJECT_OPERAND,
  flags: { own: exportFlags, output: exportParameters.omit({ headersOnly: true }).extend(tableExportParameters.shape) },
  examples: [
    'eomap project export solved.eomap --out corrected.sgy',
    'eomap project export solved.eomap --iteration 1 --format su --out shifts.csv',
  ],
  async run({ operands: [path], flags: { own, output }, job }) {
    const format = own.format ?? formatOfName(own.out);
    if (!format) throw new InputError(`The name ${own.out} suggests no format. Give --format.`);
    using project = await openProject(job, path, 'read');
    const iteration = project.iterations.find(own.iteration);
    const files = await exportIteration(job, project, iteration, format, own.out, output);
    return { json: { iteration, format, files }, text: `Wrote iteration ${iteration} to ${files.join(' and ')}.` };
  },
});

export const relink = defineCommand({
  description: 'Tells a project where its survey has moved to. Files are matched by content, so they may be renamed.',
  operands: { ...PROJECT_OPERAND, '<place...>': 'The files, or folders that hold them.' },
  flags: {},
  workers: false,
  examples: ['eomap project relink line.eomap line.sgy'],
  async run({ operands: [path, ...places], job }) {
    using project = Project.open(path, 'write');
    project.relink(places);
    const { files, surveyFault } = project;
    if (surveyFault) throw new InputError(`Some files were relinked, but ${surveyFault}`);
    for (const fault of files.map(faultOf)) if (fault) job.warn(fault);
    const found = files.filter((file) => !faultOf(file));
    return { json: { files }, text: found.map((file) => `Linked to ${file.path}.`).join('\n') };
  },
});
