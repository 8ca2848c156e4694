import { importParameters, LAYOUT_KEYS } from '../../../core/survey/import/parameters.ts';
import { SIDES } from '../../../core/survey/survey.ts';
import { importedWith, reimport } from '../../../core/workbench/reimport.ts';
import { defineCommand } from '../../command.ts';
import { openProject, PROJECT_OPERAND } from '../../input.ts';

export default defineCommand({
  description:
    'Reads the survey again with other overrides or bins, into a new project. That has the iterations, with their ' +
    'statics where stations still match. Overrides that are not given stay as they were.',
  operands: { ...PROJECT_OPERAND, '<new>': 'The new file, ending in .eomap.' },
  flags: { survey: importParameters },
  examples: ['eomap project reimport solved.eomap coarse.eomap --cmp-spacing 25'],
  async run({ operands: [from, to], flags, job }) {
    using old = await openProject(job, from, 'read');
    const given = Object.fromEntries(Object.entries(flags.survey).filter(([, value]) => value !== undefined));
    // Geometry of one kind takes the place of any other.
    const kinds = [['sps'], ['stations'], LAYOUT_KEYS];
    const isGiven = (keys: readonly string[]): boolean => keys.some((key) => key in given);
    const dropped = kinds.some(isGiven) ? kinds.filter((keys) => !isGiven(keys)).flat() : [];
    const tables = Object.fromEntries(dropped.map((key) => [key, undefined]));
    const made = await reimport(job, old, to, { ...importedWith(old), ...tables, ...given });
    using project = made.project;
    project.opened.warnings.forEach((warning) => job.warn(warning));
    const counts = SIDES.map(
      (side) => `${made.matched[side]} of ${project.opened.survey.stations[side].count} ${side}s`,
    );
    return {
      json: { project: project.path, matched: made.matched },
      text: `Created ${to}, with the statics of ${counts.join(' and ')}.`,
    };
  },
});
