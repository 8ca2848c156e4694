import { basename, extname } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { readText } from '../../formats/text/decode.ts';
import { spsPointFile, withSpsStatics } from '../../formats/text/sps-write.ts';
import { looksLikeSps, parseSps, type SpsPoint } from '../../formats/text/sps.ts';
import type { Corrections } from '../corrections.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { SIDES, type Side } from '../survey.ts';
import { placeRows } from './match-rows.ts';

export interface NamedContent {
  /** What follows the stem of the name that the user chose. */
  readonly ending: string;
  readonly content: string | Uint8Array;
}

/** Width of the line's field in SPS 2. */
const LONGEST_LINE_NAME = 10;

/** Stations keep their own line and point numbers if those tell them apart, and are otherwise numbered from 1. */
function pointsOf({ survey, details }: OpenedSurvey, { statics }: Corrections, side: Side): SpsPoint[] {
  const { count, x, y, z } = survey.stations[side];
  const { lines, points, depth, uphole } = details[side];
  const isNumbered =
    points.every(Number.isFinite) &&
    lines.every((line) => line.length <= LONGEST_LINE_NAME) &&
    new Set(lines.map((line, station) => `${line}\n${points[station]}`)).size === count;
  return Array.from({ length: count }, (_, station) => ({
    line: (isNumbered && lines[station]) || '1',
    point: isNumbered ? points[station] : station + 1,
    index: 1,
    x: x[station],
    y: y[station],
    elevation: z[station] + depth[station],
    depth: depth[station],
    datum: 0,
    static: statics[side][station],
    uphole: uphole[station],
  }));
}

function newFiles(opened: OpenedSurvey, corrections: Corrections): NamedContent[] {
  try {
    return SIDES.map((side) => ({
      ending: side === 'source' ? '.sps' : '.rps',
      content: spsPointFile(side === 'source' ? 'S' : 'R', pointsOf(opened, corrections, side), opened.unit),
    }));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${error.message}. Export the statics as CSV instead.`) : error;
  }
}

/** Copies of the survey's own S and R files with new statics, or new files for a survey that came without. */
export function spsStaticsFiles(opened: OpenedSurvey, corrections: Corrections): NamedContent[] {
  const { survey, inputs, unit } = opened;
  const tables = inputs.filter((path) => !survey.files.some((file) => file.path === path));
  const own = tables.map((path) => readText(path)).filter(looksLikeSps);
  if (own.length === 0) return newFiles(opened, corrections);
  const extensions = own.map(({ path }) => extname(path).toLowerCase());
  return own.map((file) => {
    const { sources, receivers } = parseSps([file], { unit });
    const staticsOf = (side: Side, points: readonly SpsPoint[]): (number | undefined)[] => {
      const places = points.map(({ x, y, elevation, depth }) => ({ x, y, z: elevation - depth }));
      return placeRows(places, survey.stations[side]).stations.map((station) =>
        station === undefined ? undefined : corrections.statics[side][station],
      );
    };
    const text = withSpsStatics(file, { S: staticsOf('source', sources), R: staticsOf('receiver', receivers) });
    return {
      ending: new Set(extensions).size === own.length ? extname(file.path) : `-${basename(file.path)}`,
      // Columns are counted in bytes, so a file in a one-byte code page stays in one.
      content: Buffer.from(text, file.encodingGuessed ? 'latin1' : 'utf8'),
    };
  });
}
