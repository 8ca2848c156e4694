import { z } from 'zod';
import { counted, fixed } from '../../../core/base/wording.ts';
import { compareIterations } from '../../../core/project/compare.ts';
import type { IterationSummary } from '../../../core/project/iterations.ts';
import { faultOf } from '../../../core/project/linked-files.ts';
import type { UnfinishedSolve } from '../../../core/project/unfinished-solves.ts';
import { partsIn } from '../../../core/survey/corrections.ts';
import { bySide, SIDES } from '../../../core/survey/survey.ts';
import { judgedIteration, judgedIterations } from '../../../core/workbench/iterations/standing.ts';
import { iterationTable, parameterTable, parameterText, partTable } from '../../../core/workbench/iterations/tables.ts';
import { defineCommand } from '../../command.ts';
import { iterationParameter, openProject, PROJECT_OPERAND } from '../../input.ts';
import { describeSolution, paragraphs, tableText } from '../../solution-outcome.ts';
import { formatTable } from '../../terminal.ts';

function summaryJson(iteration: IterationSummary): object {
  const { id, parent, kind, name, note, final, created, seconds, verdict } = iteration;
  return {
    id,
    parent,
    kind,
    name,
    note,
    final,
    created,
    seconds,
    verdict,
    product_version: iteration.productVersion,
    rms_static_ms: bySide((side) => 1000 * iteration.rmsStatic[side]),
    flagged_stations: iteration.flaggedStations,
    suspect_stations: iteration.suspectStations,
  };
}

function unfinishedText({ request, stages }: UnfinishedSolve): string {
  return `A solve from iteration ${request.parent} is unfinished after ${counted(stages, 'stage')}.`;
}

export const list = defineCommand({
  description: "Lists a project's files, iterations, unfinished solves and imaging runs.",
  operands: PROJECT_OPERAND,
  flags: {},
  workers: false,
  examples: ['eomap project list solved.eomap'],
  async run({ operands: [path], job }) {
    using project = await openProject(job, path, 'read');
    const { files } = project;
    const [iterations, unfinished, imaging] = [
      judgedIterations(project),
      project.unfinished.list(),
      project.imaging.list(),
    ];
    for (const fault of files.map(faultOf)) if (fault) job.warn(fault);
    const runs = imaging.map(({ id, method, iteration, cached }) => [id, method, iteration, cached ? 'yes' : 'no']);
    return {
      json: {
        files,
        iterations: iterations.map(summaryJson),
        unfinished: unfinished.map(({ id, request: { parent, parameters }, stages }) => ({
          id,
          parent,
          parameters,
          stages,
        })),
        imaging: imaging.map(({ id, method, iteration, parameters, cached }) => ({
          id,
          method,
          iteration,
          parameters,
          cached,
        })),
      },
      text: paragraphs(
        files.map(({ role, path: file }) => `${role === 'traces' ? 'Traces' : 'Geometry'}: ${file}`).join('\n'),
        tableText(iterationTable(iterations)),
        unfinished.length > 0 &&
          [...unfinished.map(unfinishedText), `"eomap statics ${path} --resume" finishes the newest.`].join('\n'),
        runs.length > 0 && formatTable(['Image', 'Method', 'Iteration', 'In cache'], runs),
      ),
    };
  },
});

export const show = defineCommand({
  description: "Prints an iteration's parameters, stages, flagged stations and verdict.",
  operands: PROJECT_OPERAND,
  flags: { own: z.strictObject({ iteration: iterationParameter }) },
  workers: false,
  examples: ['eomap project show solved.eomap --iteration 1'],
  async run({ operands: [path], flags, job }) {
    using project = await openProject(job, path, 'read');
    const iteration = judgedIteration(project, project.iterations.find(flags.own.iteration));
    const { json, text } = describeSolution(project.opened, iteration, { verbose: true });
    const parameters = parameterTable(project.iterations.list(), iteration.id);
    return {
      json: { ...summaryJson(iteration), ...json },
      text: paragraphs(
        tableText(iterationTable([iteration])),
        parameters.rows.length > 0 && tableText(parameters),
        partsIn(iteration.corrections).length > 1 && tableText(partTable(iteration.corrections)),
        text,
      ),
    };
  },
});

export const compare = defineCommand({
  description: 'Shows how two iterations differ in parameters and statics.',
  operands: { ...PROJECT_OPERAND, '<first>': 'Number or name of an iteration.', '<second>': 'That of another.' },
  flags: {},
  workers: false,
  examples: ['eomap project compare solved.eomap 1 Polished'],
  async run({ operands: [path, ...choices], job }) {
    using project = await openProject(job, path, 'read');
    const [a, b] = choices.map((choice) => judgedIteration(project, project.iterations.find(choice)));
    const { parameters, statics } = compareIterations(a, b, project.iterations.list());
    const changed = parameters.filter(({ same }) => !same);
    const figures = bySide((side) => {
      const { mean, rms, largest, polarityChanges } = statics[side];
      return {
        mean_ms: 1000 * mean,
        rms_ms: 1000 * rms,
        largest_ms: 1000 * largest,
        polarity_changes: polarityChanges,
      };
    });
    const rows = SIDES.map((side) => {
      const { mean_ms, rms_ms, largest_ms, polarity_changes } = figures[side];
      return [`${side}s`, ...[mean_ms, rms_ms, largest_ms].map((ms) => fixed(ms, 2)), polarity_changes];
    });
    return {
      json: {
        first: a.id,
        second: b.id,
        difference: figures,
        parameters: changed.map(({ key, a: first, b: second }) => ({ key, first, second })),
      },
      text: paragraphs(
        tableText(iterationTable([a, b])),
        changed.length > 0 &&
          formatTable(
            ['Parameter', `In ${a.id}`, `In ${b.id}`],
            changed.map((row) => [row.key, parameterText(row.a), parameterText(row.b)]),
          ),
        formatTable([`${b.id} less ${a.id}`, 'Mean (ms)', 'Rms (ms)', 'Largest (ms)', 'Flipped or excluded'], rows),
      ),
    };
  },
});
