import { z } from 'zod';
import { METRES_PER_FOOT } from '../../core/base/numbers.ts';
import { parameter } from '../../core/base/parameters.ts';
import { readFileHeaders, readTraceHeaders } from '../../core/formats/segy/inspect-headers.ts';
import { isProjectFile } from '../../core/project/project-file.ts';
import { measureAmplitudes, type Amplitudes } from '../../core/survey/traces/amplitudes.ts';
import { importParameters } from '../../core/survey/import/parameters.ts';
import { inspectSurvey } from '../../core/survey/import/open-survey.ts';
import { summariseSurvey, type SurveySummary } from '../../core/survey/summary.ts';
import type { Survey } from '../../core/survey/survey.ts';
import { judgedIterations } from '../../core/workbench/iterations/standing.ts';
import { iterationTable } from '../../core/workbench/iterations/tables.ts';
import { defineCommand } from '../command.ts';
import { openSurveyOrProject } from '../input.ts';
import { paragraphs, tableText } from '../solution-outcome.ts';
import { formatTable } from '../terminal.ts';

const LISTED_FILES = 5;
const SHOWN_TRACES = 4;
const ORIGINS = { headers: 'the trace headers', sps: 'SPS', table: 'the station table', layout: 'the layout given' };

const tidy = (value: number, digits = 7): number => Number(value.toPrecision(digits));

function jsonOf(summary: SurveySummary, amplitudes: Amplitudes | undefined): object {
  const { stations, offsets, bins, fold } = summary;
  return {
    files: summary.files,
    traces: summary.traces,
    live_traces: summary.live,
    dead_traces: summary.dead,
    auxiliary_traces: summary.auxiliary,
    unplaced_traces: summary.unplaced,
    repeated_traces: summary.repeated ?? 0,
    samples: summary.samples,
    interval_ms: tidy(1000 * summary.interval, 12),
    start_ms: tidy(1000 * summary.start),
    sources: stations.source,
    receivers: stations.receiver,
    min_offset_m: tidy(offsets[0]),
    max_offset_m: tidy(offsets[1]),
    unit: summary.unit,
    geometry_from: summary.geometryFrom,
    projection: summary.projection,
    dimensions: summary.is3d ? 3 : 2,
    bins: {
      columns: bins.columns,
      rows: bins.rows,
      column_spacing_m: tidy(bins.columnSpacing),
      row_spacing_m: tidy(bins.rowSpacing),
      azimuth_degrees: tidy(summary.azimuth),
    },
    mean_fold: tidy(fold.mean),
    max_fold: fold.largest,
    header_statics: summary.headerStatics,
    statics_refusal: summary.staticsRefusal,
    rms_amplitude: amplitudes && tidy(amplitudes.rms),
    non_finite_samples: amplitudes?.notFinite,
  };
}

function geometryLines(summary: SurveySummary): [string, string][] {
  const { stations, bins, fold, unit } = summary;
  const number = (metres: number): number => Number((unit === 'ft' ? metres / METRES_PER_FOOT : metres).toFixed(2));
  const range = ([low, high]: readonly [number, number]): string => `${number(low)} to ${number(high)} ${unit}`;
  const origin = ORIGINS[summary.geometryFrom];
  const layout = summary.is3d
    ? `3D, ${bins.rows} inlines by ${bins.columns} crosslines, ${number(bins.columnSpacing)} by ${number(bins.rowSpacing)}`
    : `2D, ${bins.columns} of ${number(bins.columnSpacing)}`;
  return [
    ['Stations', `${stations.source} sources and ${stations.receiver} receivers, from ${origin}`],
    ['Offsets', range(summary.offsets)],
    ['Elevations', range(summary.elevations)],
    ['Bins', `${layout} ${unit}, at azimuth ${summary.azimuth.toFixed(1)}°`],
    ['Fold', `${fold.mean.toFixed(1)} on average, ${fold.largest} at most`],
    ['Header statics', summary.headerStatics],
    ['Residual statics', summary.staticsRefusal ?? 'can be solved'],
  ];
}

function textOf(summary: SurveySummary, amplitudes: Amplitudes | undefined): string {
  const { files, live, dead, auxiliary, unplaced, repeated, samples, interval, start } = summary;
  const kinds = Object.entries({ live, dead, auxiliary, repeated, 'without a position': unplaced }).filter(
    ([, count]) => count,
  );
  const timing = interval ? `at ${tidy(1000 * interval)} ms, from ${tidy(1000 * start)} ms` : 'at an unknown interval';
  const lines = [
    ...files.slice(0, LISTED_FILES).map(({ path, coding }) => ['File', `${path} (${coding})`]),
    ...(files.length > LISTED_FILES ? [['', `and ${files.length - LISTED_FILES} more`]] : []),
    ['Traces', `${summary.traces}: ${kinds.map(([kind, count]) => `${count} ${kind}`).join(', ')}`],
    ['Samples', `${samples} ${timing}`],
    ...(amplitudes ? [['Amplitude', `${tidy(amplitudes.rms, 4)} rms`]] : []),
    ...(live ? geometryLines(summary) : []),
  ];
  return lines.map(([name, value]) => `${name.padEnd(18)}${value}`).join('\n');
}

/** The first file's headers, without the words that are zero. */
function headersOf({ files }: Survey): { json: object; text: string } {
  const { text, binary } = readFileHeaders(files[0]);
  const { columns, rows } = readTraceHeaders(files, 0, SHOWN_TRACES);
  const binaryRows = binary.filter(({ value }) => value).map(({ bytes, label, value }) => [bytes, label, value]);
  const traceRows = columns
    .map(({ bytes, label }, column) => [bytes, label, ...rows.map((row) => row[column])])
    .filter((row) => row.slice(2).some(Boolean));
  const tables = [
    text.join('\n').trim(),
    binary.length ? formatTable(['Bytes', 'Binary header', 'Value'], binaryRows) : '',
    formatTable(['Bytes', 'Trace header', ...rows.map((_, trace) => `Trace ${trace + 1}`)], traceRows),
  ];
  return { json: { text, binary, traces: { columns, rows } }, text: tables.filter(Boolean).join('\n\n') };
}

export default defineCommand({
  description:
    'Describes a survey as it is read: traces, sampling, stations, bins and amplitude, with a warning for whatever is ' +
    'amiss in its headers. Use it to try overrides before a solve. For a project it also lists the iterations.',
  operands: { '<survey...>': 'SEG-Y, SEG-D, SEG-2 or SU files, or their folder, or a project.' },
  flags: {
    own: z.strictObject({
      headers: parameter(z.boolean().default(false), {
        label: 'Headers',
        description: 'Also print the text header, the binary header and the first trace headers.',
      }),
      quick: parameter(z.boolean().default(false), {
        label: 'Quick',
        description: 'Leave out the amplitude, which takes a second pass through the files.',
      }),
    }),
    input: importParameters,
  },
  examples: ['eomap info line.sgy', 'eomap info line.sgy --headers', 'eomap info shots/*.sgy --units ft --json'],
  async run({ operands, flags, job }) {
    using saved = operands.some(isProjectFile)
      ? await openSurveyOrProject(job, operands, flags.input, 'read')
      : undefined;
    const project = saved?.project;
    const scanShare = flags.own.quick ? 1 : 0.5;
    const opened = project?.opened ?? (await inspectSurvey(job.part(0, scanShare), operands, flags.input));
    for (const warning of opened.warnings) job.warn(warning);
    if (flags.own.headers) project?.checkFiles();
    const amplitudes =
      flags.own.quick || project?.surveyFault
        ? undefined
        : await measureAmplitudes(job.part(scanShare, 1), opened.survey);
    const summary = summariseSurvey(opened);
    const headers = flags.own.headers ? headersOf(opened.survey) : undefined;
    const iterations = project && judgedIterations(project);
    return {
      json: {
        iterations: iterations?.length,
        ...jsonOf(summary, amplitudes),
        suggested_overrides: opened.suggestions,
        headers: headers?.json,
      },
      text: paragraphs(textOf(summary, amplitudes), iterations && tableText(iterationTable(iterations)), headers?.text),
    };
  },
});
