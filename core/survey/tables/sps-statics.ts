import { basename, extname, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { readText } from '../../formats/text/decode.ts';
import { spsPointFile, withSpsStatics, type RecordValues } from '../../formats/text/sps-write.ts';
import { looksLikeSps, parseSps, type SpsPoint } from '../../formats/text/sps.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import { stationLines } from '../binning/geometry.ts';
import { steppingOf } from '../binning/plan.ts';
import { partsIn, type Corrections } from '../corrections.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { bySide, is3d, SIDES, type BySide, type Side } from '../survey.ts';
import { levelNotes } from './level-notes.ts';
import { placeRows } from './match-rows.ts';

export interface NamedContent {
  /** What follows the stem of the name that the user chose. */
  readonly ending: string;
  readonly content: string | Uint8Array;
}

/** Width of the line's field in SPS 2. */
const LONGEST_LINE_NAME = 10;

/** The first of these that tells the stations apart: their own names; lines found on the map; a count along each. */
function namesOf(
  { survey, details }: OpenedSurvey,
  side: Side,
): { lines: readonly string[]; points: ArrayLike<number> } {
  const [stations, own] = [survey.stations[side], details[side]];
  const found = is3d(survey)
    ? stationLines(stations, steppingOf(stations).spacing).lines
    : new Int32Array(stations.count);
  const hasLines = own.lines.every((line) => line && line.length <= LONGEST_LINE_NAME);
  const lines = hasLines ? own.lines : Array.from(found, (line) => String(line + 1));
  const areDistinct = new Set(lines.map((line, station) => `${line}\n${own.points[station]}`)).size === stations.count;
  if (areDistinct && own.numberedBy !== 'count' && own.points.every(Number.isFinite))
    return { lines, points: own.points };
  const counts = new Map<string, number>();
  return { lines, points: lines.map((line) => counts.set(line, (counts.get(line) ?? 0) + 1).get(line)!) };
}

function notesOn(corrections: Corrections, unit: LengthUnit): string[] {
  const parts = corrections.parts ? [`Statics are the sum of: ${partsIn(corrections).join(' ')}.`] : [];
  return [...parts, ...levelNotes(corrections.level, unit)];
}

function pointsOf(opened: OpenedSurvey, { statics, datum }: Corrections, side: Side): SpsPoint[] {
  const { count, x, y, z } = opened.survey.stations[side];
  const { depth, uphole } = opened.details[side];
  const { lines, points } = namesOf(opened, side);
  return Array.from({ length: count }, (_, station) => ({
    line: lines[station],
    point: points[station],
    index: 1,
    x: x[station],
    y: y[station],
    elevation: z[station] + depth[station],
    depth: depth[station],
    datum: datum?.[side][station] || 0,
    static: statics[side][station],
    uphole: uphole[station],
  }));
}

function newFiles(opened: OpenedSurvey, corrections: Corrections): NamedContent[] {
  try {
    return SIDES.map((side) => ({
      ending: side === 'source' ? '.sps' : '.rps',
      content: spsPointFile(
        side === 'source' ? 'S' : 'R',
        pointsOf(opened, corrections, side),
        opened.unit,
        notesOn(corrections, opened.unit),
      ),
    }));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${error.message}. Export the statics as CSV instead.`) : error;
  }
}

/** Copies of the survey's own S and R files with new statics, or new files for a survey that came without. */
export function spsStaticsFiles(opened: OpenedSurvey, corrections: Corrections): NamedContent[] {
  const { survey, inputs, unit } = opened;
  const traceFiles = new Set(survey.files.map(({ path }) => path));
  const tables = inputs.filter((path) => !traceFiles.has(resolve(path)));
  const own = tables.map((path) => readText(path)).filter(looksLikeSps);
  if (own.length === 0) return newFiles(opened, corrections);
  const extensions = own.map(({ path }) => extname(path).toLowerCase());
  return own.map((file) => {
    const { sources, receivers } = parseSps([file], { unit });
    const stationsOf = (side: Side, points: readonly SpsPoint[]): (number | undefined)[] =>
      placeRows(
        points.map(({ x, y, elevation, depth }) => ({ x, y, z: elevation - depth })),
        survey.stations[side],
      ).stations;
    const [S, R] = [stationsOf('source', sources), stationsOf('receiver', receivers)];
    const byRecord = (values: BySide<Float64Array>): RecordValues => ({
      S: S.map((station) => values.source[station ?? -1]),
      R: R.map((station) => values.receiver[station ?? -1]),
    });
    const datums =
      corrections.datum &&
      byRecord(bySide((side) => corrections.datum![side].map((metres) => metres / METRES_PER[unit])));
    const text = withSpsStatics(file, byRecord(corrections.statics), datums, notesOn(corrections, unit));
    return {
      ending: new Set(extensions).size === own.length ? extname(file.path) : `-${basename(file.path)}`,
      // Columns are counted in bytes, so a file in a one-byte code page stays in one.
      content: Buffer.from(text, file.encodingGuessed ? 'latin1' : 'utf8'),
    };
  });
}
