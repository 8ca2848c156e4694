import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { median } from '../../core/base/numbers.ts';
import { parameter } from '../../core/base/parameters.ts';
import { describePicks } from '../../core/near-surface/findings.ts';
import { writeFirstBreaks } from '../../core/near-surface/first-breaks/files.ts';
import { doubtAboutPicks } from '../../core/near-surface/first-breaks/raw.ts';
import { pickingParameters } from '../../core/near-surface/parameters.ts';
import { isProjectFile } from '../../core/project/project-file.ts';
import { chosenUnit, tableExportParameters } from '../../core/survey/export/parameters.ts';
import { importParameters } from '../../core/survey/import/parameters.ts';
import { checkOutputPath } from '../../core/workbench/exports.ts';
import { firstBreaksOf } from '../../core/workbench/solving/near-surface.ts';
import { defineCommand, typedValues } from '../command.ts';
import { INPUT_OPERANDS, openSurveyOrProject } from '../input.ts';

export const pickSourceParameters = z.strictObject({
  picks: parameter(z.string().optional(), {
    label: 'Picks',
    description: "Reads first breaks from a CSV table or pyGIMLi's .sgt, in place of picking them.",
    file: true,
    group: 'First breaks',
  }),
  repick: parameter(z.boolean().optional(), {
    label: 'Pick again',
    description: 'Picks again although the project has picks. Those that you edited or imported stay.',
    group: 'First breaks',
  }),
});

const own = z.strictObject({
  out: parameter(z.string().optional(), {
    label: 'Output',
    description: "File to write the picks to: a CSV table, or pyGIMLi's format if the name ends in .sgt.",
    file: true,
  }),
});

export default defineCommand({
  description:
    'Picks first breaks, each with a quality from 0 to 1. It needs no parameter. A project keeps the picks for ' +
    '"eomap solve" and the window.',
  operands: INPUT_OPERANDS,
  flags: {
    own,
    unit: tableExportParameters,
    source: pickSourceParameters,
    picking: pickingParameters,
    survey: importParameters,
  },
  examples: [
    'eomap first-breaks line.sgy --out picks.csv',
    'eomap first-breaks line.sgy --picks picks.csv --out picks.sgt',
    'eomap first-breaks solved.eomap --picks picks.sgt',
  ],

  async run({ job, operands, flags, givenKeys }) {
    const { out } = flags.own;
    if (!out && !operands.some(isProjectFile)) throw new InputError('Say where the picks go: --out picks.csv.');
    const named = [...operands, ...(flags.source.picks ? [flags.source.picks] : [])];
    if (out) checkOutputPath(out, named);
    using input = await openSurveyOrProject(job, operands, flags.survey, 'write', flags.source.picks);
    const { opened, project } = input;
    const inputs = [...named, ...(project?.inputFiles() ?? opened.inputs)];
    if (out) checkOutputPath(out, inputs);
    const request = { ...flags.source, parameters: typedValues(flags.picking, givenKeys), table: flags.survey };
    const picks = await firstBreaksOf(job.part(0.03, 0.97), opened, project, request);
    const doubt = doubtAboutPicks(opened.survey, picks);
    if (doubt) job.warn(`Check these picks before you use them: ${doubt}.`);
    if (out) await writeFirstBreaks(out, opened, picks, inputs, chosenUnit(flags.unit, opened));
    const qualities = picks.quality.filter((_, trace) => Number.isFinite(picks.times[trace]));
    return {
      json: {
        files: out ? [out] : [],
        picked: qualities.length,
        live_traces: opened.survey.live.length,
        median_quality: median(qualities),
        frequency_hz: 1 / picks.period,
        zero_phase: picks.zeroPhase,
      },
      text: [describePicks(opened, picks), project && `They are kept in ${operands[0]}.`, out && `Wrote ${out}.`]
        .filter(Boolean)
        .join('\n'),
    };
  },
});
