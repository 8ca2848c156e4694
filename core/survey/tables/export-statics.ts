import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { refuseToOverwrite, writeTogether, writeWholeOutput } from '../../base/output-file.ts';
import { withReader } from '../../formats/file-bytes.ts';
import { STATICS_NOTE } from '../../formats/text/sps-write.ts';
import { noCorrections } from '../corrections.ts';
import { headersHoldGeometry } from '../export/corrected-traces.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { bySide, SIDES } from '../survey.ts';
import { spsStaticsFiles, type NamedContent } from './sps-statics.ts';
import { SIGN_NOTE, staticsCsv, type StaticsColumns } from './statics-csv.ts';
import { SU_NAMES, suKeysOf, suQFile } from './su-statics.ts';

export const STATICS_FORMATS = ['csv', 'su', 'sps'] as const;
export type StaticsFormat = (typeof STATICS_FORMATS)[number];

export interface StaticsExport extends Pick<StaticsColumns, 'corrections' | 'trust' | 'notes' | 'unit'> {
  readonly format: StaticsFormat;
  /** Files that must not be overwritten, besides the survey's own. */
  readonly inputs?: readonly string[];
  /** Whether the user has agreed to replace the files that go with the one named, whoever wrote them. */
  readonly replaces?: boolean;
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

/** An SPS file may have a hundred header records before the note. */
const NOTES_BYTES = 2 ** 15;

function isEarlierExport(path: string): boolean {
  const top = withReader(path, (reader) => Buffer.from(reader.read(0, NOTES_BYTES)).toString('latin1'));
  return top.includes(STATICS_NOTE) || top.includes(SIGN_NOTE);
}

function namedFiles(path: string, opened: OpenedSurvey, wanted: StaticsExport): (NamedContent & { path: string })[] {
  const extension = extname(path);
  const stem = path.slice(0, path.length - extension.length);
  const files = filesOf(opened, wanted, extension).map((file) => ({ ...file, path: stem + file.ending }));
  for (const { path: target } of files) {
    refuseToOverwrite(target, [...opened.inputs, ...(wanted.inputs ?? [])]);
    if (target === path || wanted.replaces || !existsSync(target) || isEarlierExport(target)) continue;
    throw new InputError(
      `Cannot write ${path}: its format would also replace ${target}, which is not an earlier export. Move that file, ` +
        'or choose another name.',
    );
  }
  return files;
}

/** Checks the name of each file that an export would write, and returns them. Call it before long work too. */
export function staticsPaths(path: string, opened: OpenedSurvey, wanted: Omit<StaticsExport, 'corrections'>): string[] {
  return namedFiles(path, opened, { ...wanted, corrections: noCorrections(opened.survey) }).map((file) => file.path);
}

/**
 * CSV goes to `path`. The others have a file for each side, named after it: a-sstat.csv and a-gstat.csv, or a.sps and
 * a.rps.
 */
export async function exportStatics(
  path: string,
  opened: OpenedSurvey,
  wanted: StaticsExport,
): Promise<ExportedStatics> {
  const files = namedFiles(path, opened, wanted);
  const paths = files.map((file) => file.path);
  await writeTogether(paths, [], async () => {
    for (const file of files) await writeWholeOutput(file.path, [], file.content);
  });
  return { paths, warnings: lossesOf(opened, wanted) };
}
