import { basename } from 'node:path';
import type { Job } from '../../base/job.ts';
import { median } from '../../base/numbers.ts';
import { PRODUCT_VERSION } from '../../base/product.ts';
import { counted, duration, fixed, grouped } from '../../base/wording.ts';
import type { Iteration, IterationSummary } from '../../project/iterations.ts';
import type { Project } from '../../project/project.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { is3d, SIDES } from '../../survey/survey.ts';
import { flaggedStations, flaggedTable, iterationTable, parameterTable, parameterText, stageTable } from '../tables.ts';
import { factsOf, html, Html, tableOf, type Content } from './html.ts';
import { stackFigures } from './stack-figures.ts';
import { staticsFigures } from './statics-figures.ts';
import { STYLE } from './style.ts';

const LISTED_STATIONS = 200;
/** The page can load nothing and run nothing, wherever it is opened. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

function overview({ survey }: OpenedSurvey, { rmsStatic, trust, seconds, kind }: Iteration): Html {
  const { time, stations } = survey;
  const uncertainty = trust && median(SIDES.flatMap((side) => [...trust[side].uncertainty]));
  const facts: [string, string | false][] = [
    [is3d(survey) ? '3D survey' : '2D line', survey.files.map(({ path }) => basename(path)).join(', ')],
    ['Traces', `${grouped(survey.traceCount)} (${grouped(survey.live.length)} live)`],
    ['Samples', `${time.samples} at ${parameterText(1000 * time.interval)} ms`],
    ['Stations', SIDES.map((side) => counted(stations[side].count, side)).join(', ')],
    ['Rms of source statics', `${fixed(1000 * rmsStatic.source, 2)} ms`],
    ['Rms of receiver statics', `${fixed(1000 * rmsStatic.receiver, 2)} ms`],
    ['Median uncertainty', uncertainty !== undefined && `${fixed(1000 * uncertainty, 2)} ms`],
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

function parameters(iteration: Iteration): Content {
  const { heading, rows } = parameterTable(iteration);
  const middle = Math.ceil(rows.length / 2);
  const halves = rows.length > 8 ? [rows.slice(0, middle), rows.slice(middle)] : [rows];
  return (
    rows.length > 0 &&
    html`<div class="pair">${halves.map((half) => html`<div>${tableOf({ heading, rows: half })}</div>`)}</div>`
  );
}

/** From the root to the iteration. */
function ancestry(project: Project, { id }: Iteration): IterationSummary[] {
  const line: IterationSummary[] = [];
  for (const each of project.iterations.list().reverse()) {
    if (each.id === (line.length ? line[0].parent : id)) line.unshift(each);
  }
  return line;
}

async function stacks(job: Job, project: Project, iteration: Iteration): Promise<Html> {
  if (!project.surveyFault) return stackFigures(job, project.opened.survey, iteration, project.velocityPicks());
  job.warn(`The report has no stacks, because ${project.surveyFault}`);
  return html`<p>The survey's files could not be read when this report was made.</p>`;
}

/** One page that needs no other file. */
export async function reportOf(job: Job, project: Project, iteration: Iteration): Promise<string> {
  const { opened } = project;
  const { id, name, note, final, verdict, stages, created, productVersion } = iteration;
  const title = `${basename(project.path)}, iteration ${id}: ${name}`;
  const sign = "A static is the correction added to a trace's times: a station that records 8 ms late has -8 ms.";
  const sections: [string, Content][] = [
    [
      'Statics',
      html`<p>${sign}</p>
        ${staticsFigures(opened, iteration)}`,
    ],
    ['Stacks', await stacks(job, project, iteration)],
    ['Flagged stations', flagged(opened, iteration)],
    ['Stages', stages.length > 0 && tableOf(stageTable(stages))],
    ['Parameters', parameters(iteration)],
    ['History', tableOf(iterationTable(ancestry(project, iteration)))],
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
        ${verdict && html`<p class="verdict ${!verdict.supported && 'unsupported'}">${verdict.summary}</p>`}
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
