import { extname } from 'node:path';
import { refuseToOverwrite, writeWholeOutput } from '../../base/output-file.ts';
import { headersHoldGeometry } from '../export-traces.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { bySide, SIDES } from '../survey.ts';
import { spsStaticsFiles, type NamedContent } from './sps-statics.ts';
import { staticsCsv, type StaticsColumns } from './statics-csv.ts';
import { SU_NAMES, suKeysOf, suQFile } from './su-statics.ts';

export const STATICS_FORMATS = ['csv', 'su', 'sps'] as const;
export type StaticsFormat = (typeof STATICS_FORMATS)[number];

export interface StaticsExport extends Pick<StaticsColumns, 'corrections' | 'trust' | 'notes' | 'unit'> {
  readonly format: StaticsFormat;
  /** Files that must not be overwritten, besides the survey's own. */
  readonly inputs?: readonly string[];
}

export interface ExportedStatics {
  readonly paths: readonly string[];
  /** What the format could not hold. */
  readonly warnings: readonly string[];
}

function filesOf(opened: OpenedSurvey, wanted: StaticsExport, extension: string): NamedContent[] {
  const { survey, details, unit } = opened;
  if (wanted.format === 'sps') return spsStaticsFiles(opened, wanted.corrections);
  if (wanted.format === 'su') {
    return SIDES.map((side) => ({
      ending: `-${SU_NAMES[side][2]}.csv`,
      content: suQFile(survey, wanted.corrections, side, unit, details[side].depth),
    }));
  }
  const ids = bySide((side) => details[side].ids);
  return [{ ending: extension, content: staticsCsv({ ...wanted, stations: survey.stations, ids }) }];
}

function lossesOf(opened: OpenedSurvey, { format, corrections }: StaticsExport): string[] {
  const losses = [];
  if (corrections.trim) losses.push('Trim statics belong to traces, so they are left out. A corrected SEG-Y has them.');
  if (corrections.traceFactors?.some((factor) => factor !== 1))
    losses.push('Killed and flipped single traces are left out. A corrected SEG-Y has them.');
  if (format !== 'csv' && SIDES.some((side) => corrections.polarity[side].some((polarity) => polarity !== 1))) {
    losses.push('This format cannot mark flipped or excluded stations. The CSV export does.');
  }
  if (format === 'su' && corrections.datum && corrections.level?.elevation === undefined) {
    losses.push(
      'These statics include elevation statics, and this file does not give their datum. The CSV export does.',
    );
  }
  if (format !== 'su') return losses;
  if (!headersHoldGeometry(opened)) {
    losses.push(
      "sushiftcsv finds stations by sx, sy, gx and gy, and the survey's trace headers do not hold them as they were " +
        'imported. Put them in the headers first, as an export of SEG-Y with statics in headers does.',
    );
  }
  for (const side of SIDES) {
    const keys = suKeysOf(opened.survey, side);
    if (keys.length > 2)
      losses.push(`Some ${side}s lie above others, so give sushiftcsv ${side[0]}keyloc=${keys.join(',')}.`);
  }
  return losses;
}

/** CSV goes to `path`. The others have a file for each side, named after it: a-sstat.csv and a-gstat.csv, or a.sps and a.rps. */
export async function exportStatics(
  path: string,
  opened: OpenedSurvey,
  wanted: StaticsExport,
): Promise<ExportedStatics> {
  const extension = extname(path);
  const stem = path.slice(0, path.length - extension.length);
  const inputs = [...opened.inputs, ...(wanted.inputs ?? [])];
  const files = filesOf(opened, wanted, extension);
  const paths = files.map(({ ending }) => stem + ending);
  for (const target of paths) refuseToOverwrite(target, inputs);
  for (const [index, { content }] of files.entries()) await writeWholeOutput(paths[index], inputs, content);
  return { paths, warnings: lossesOf(opened, wanted) };
}
