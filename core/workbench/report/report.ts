import { basename } from 'node:path';
import type { Job } from '../../base/job.ts';
import { median } from '../../base/numbers.ts';
import { PRODUCT_VERSION } from '../../base/product.ts';
import { counted, duration, fixed, grouped } from '../../base/wording.ts';
import { ancestryOf, fitBehind } from '../../project/ancestry.ts';
import { countTraceEdits } from '../../project/edits.ts';
import type { Iteration } from '../../project/iterations.ts';
import type { Project } from '../../project/project.ts';
import { levelOf } from '../../statics/solution.ts';
import { partsIn } from '../../survey/corrections.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { is3d, SIDES } from '../../survey/survey.ts';
import { flowOf, nearSurfaceOf } from '../iterations/lineage.ts';
import { judgedIterations } from '../iterations/standing.ts';
import {
  checkTable,
  datumFacts,
  flaggedStations,
  flaggedTable,
  flowTable,
  iterationTable,
  overrideTable,
  parameterTable,
  parameterText,
  partTable,
  stageTable,
  stepsLeftOut,
  stepTable,
} from '../iterations/tables.ts';
import { factsOf, html, Html, tableOf, type Content } from './html.ts';
import { imageFigures } from './image-figures.ts';
import { stationMap } from './maps.ts';
import { nearSurfaceFigures } from './near-surface-figures.ts';
import { stackFigures } from './stack-figures.ts';
import { staticsFigures } from './statics-figures.ts';
import { STYLE } from './style.ts';

const LISTED_STATIONS = 200;
/** The page can load nothing and run nothing, wherever it is opened. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

function overview(
  { survey, unit }: OpenedSurvey,
  { corrections, rmsStatic, trust, verdict, seconds, kind }: Iteration,
): Html {
  const { killed, flipped } = countTraceEdits(corrections.traceFactors);
  const match = verdict?.match;
  const { time, stations } = survey;
  const uncertainty = trust && median(SIDES.flatMap((side) => [...trust[side].uncertainty]));
  const facts: [string, string | false][] = [
    [is3d(survey) ? '3D survey' : '2D line', survey.files.map(({ path }) => basename(path)).join(', ')],
    ['Traces', `${grouped(survey.traceCount)} (${grouped(survey.live.length)} live)`],
    ['Samples', `${time.samples} at ${parameterText(1000 * time.interval)} ms`],
    ['Stations', SIDES.map((side) => counted(stations[side].count, side)).join(', ')],
    ...Object.entries(datumFacts(corrections, unit)),
    ['Rms of source statics', `${fixed(1000 * rmsStatic.source, 2)} ms`],
    ['Rms of receiver statics', `${fixed(1000 * rmsStatic.receiver, 2)} ms`],
    ['Median uncertainty', uncertainty !== undefined && `${fixed(1000 * uncertainty, 2)} ms`],
    ['Match to the stack', match !== undefined && `${fixed(match.before, 2)} before, ${fixed(match.after, 2)} after`],
    ['Single traces', killed + flipped > 0 && `${killed} killed, ${flipped} flipped`],
    ['Time to solve', kind === 'solve' && duration(seconds)],
  ];
  return factsOf(facts.filter(([, value]) => value));
}

function flagged(opened: OpenedSurvey, iteration: Iteration): Content {
  const stations = flaggedStations(opened, iteration);
  if (stations.length === 0) return iteration.trust && html`<p>No station is flagged.</p>`;
  const more = stations.length - LISTED_STATIONS;
  return [
    tableOf(flaggedTable(stations.slice(0, LISTED_STATIONS))),
    more > 0 && html`<p>${more} more are flagged. The statics CSV has them all.</p>`,
  ];
}

function parameters({ iterations, opened }: Project, { id }: Iteration): Content {
  const { heading, rows } = parameterTable(iterations.list(), id, opened.unit);
  const middle = Math.ceil(rows.length / 2);
  const halves = rows.length > 8 ? [rows.slice(0, middle), rows.slice(middle)] : [rows];
  return (
    rows.length > 0 &&
    html`<div class="pair">${halves.map((half) => html`<div>${tableOf({ heading, rows: half })}</div>`)}</div>`
  );
}

async function stacksOf(
  job: Job,
  project: Project,
  iteration: Iteration,
): Promise<{ stacks: Html; velocities?: Html; warning?: string }> {
  if (!project.surveyFault) return stackFigures(job, project, iteration);
  job.warn(`The report has no stacks, because ${project.surveyFault}`);
  return { stacks: html`<p>The survey's files could not be read when this report was made.</p>` };
}

function processing(project: Project, { id }: Iteration): Content {
  const flow = flowOf(project, id);
  if (!flow?.steps.length) return undefined;
  const table = flowTable(flow, project.opened.unit);
  return [
    html`<p>
      ${flow.origin === 'designed' ? 'Designed from the data' : 'As given'}, and applied in this order before the
      statics.
    </p>`,
    table.rows.length > 0 && tableOf(table),
    stepsLeftOut(flow).map((line) => html`<p class="quiet">${line}</p>`),
  ];
}

/** One page that needs no other file. */
export async function reportOf(job: Job, project: Project, iteration: Iteration): Promise<string> {
  const { opened } = project;
  const line = ancestryOf(judgedIterations(project), iteration.id);
  const { steps } = fitBehind(line.toReversed(), iteration.id) ?? line.find((each) => each.steps) ?? {};
  const { verdict } = line[0];
  const overrides = overrideTable(project.importOptions, opened.unit);
  const { id, corrections, name, note, final, stages, created, productVersion } = iteration;
  const title = `${basename(project.path)}, iteration ${id}: ${name}`;
  const sign = "A static is the correction added to a trace's times: a station that records 8 ms late has -8 ms.";
  const { stacks, velocities, warning } = await stacksOf(job, project, iteration);
  const images = imageFigures(project, id);
  const sections: [string, Content][] = [
    ['Verdict on each step', verdict?.checks && !verdict.stale && tableOf(checkTable(verdict.checks))],
    [
      'Statics',
      html`<p>${sign}</p>
        ${partsIn(corrections).length > 1 && tableOf(partTable(corrections))} ${staticsFigures(opened, iteration)}`,
    ],
    ['Map', stationMap(opened)],
    ['Near surface', nearSurfaceFigures(opened, nearSurfaceOf(project, id), project.firstBreaks())],
    ['Processing flow', processing(project, iteration)],
    ['Stacks', stacks],
    ['Velocities', velocities],
    ['Images', images.length > 0 && images],
    ['Flagged stations', flagged(opened, iteration)],
    ['Steps', steps?.length ? tableOf(stepTable(steps)) : undefined],
    ['Stages', stages.length > 0 && tableOf(stageTable(stages))],
    ['Parameters', parameters(project, iteration)],
    ['History', tableOf(iterationTable(line.toReversed()))],
    ['Overrides at import', overrides.rows.length > 0 ? tableOf(overrides) : html`<p>None were given.</p>`],
    ['Warnings at import', opened.warnings.length > 0 && opened.warnings.map((warning) => html`<p>${warning}</p>`)],
  ];
  const made = `${created.slice(0, 16).replace('T', ' ')} UTC`;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${POLICY}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="generator" content="EOMAP Workbench ${PRODUCT_VERSION}" />
        <title>${title}</title>
        <style>
          ${new Html(STYLE)}
        </style>
      </head>
      <body>
        <h1>${title}</h1>
        <p class="quiet">Made ${made} by EOMAP Workbench ${productVersion}.${final && ' Marked as final.'}</p>
        ${verdict && html`<p class="verdict ${levelOf(verdict)}">${verdict.summary}</p>`}
        ${warning && html`<p class="verdict doubtful"><b>Stack in doubt.</b> ${warning}</p>`}
        ${note && html`<p class="note">${note}</p>`} ${overview(opened, iteration)}
        ${sections.map(
          ([heading, content]) =>
            content &&
            html`<h2>${heading}</h2>
              ${content}`,
        )}
      </body>
    </html>`.text;
}
