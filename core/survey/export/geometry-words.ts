// Writes a survey's geometry, as it was imported, to the words that the standard has for it.
import { extent } from '../../base/numbers.ts';
import { RECEIVER_POINT, TRACE_FIELDS, type TraceField } from '../../formats/segy/trace-fields.ts';
import { readWord, scaled, writeWord, type Word } from '../../formats/segy/words.ts';
import { setField } from '../../formats/segy/write.ts';
import { METRES_PER } from '../../formats/text/units.ts';
import { signedOffset } from '../gathers.ts';
import { BIN_NUMBERS, binNumber, type BinNumberKind } from '../numbering.ts';
import type { OpenedSurvey, StationDetails } from '../opened-survey.ts';
import { overlap } from './static-bytes.ts';
import { bySide, is3d, SIDES, type BySide, type Survey } from '../survey.ts';

/** Plain data, fit for tasks. */
export interface GeometryWords {
  readonly metresPerUnit: number;
  readonly coordinateScalar: number;
  readonly elevationScalar: number;
  /** Whether the scalars also hold for the words of traces that have no stations. */
  readonly scalesAll: boolean;
  readonly holes: Pick<StationDetails, 'depth' | 'uphole'>;
  /** Only the survey's own. */
  readonly points: Partial<BySide<Float64Array>>;
  readonly keys: OpenedSurvey['keys'];
  /** The numbers of the bins that replace what the headers have, and those that only fill words that are 0. */
  readonly binNumbers: readonly { kind: BinNumberKind; replaces: boolean }[];
  readonly hasBinPositions: boolean;
}

const LARGEST_WORD = 2 ** 31 - 1;
const UNDER_ELEVATION_SCALAR = (
  ['receiverDatum', 'sourceDatum', 'sourceWaterDepth', 'receiverWaterDepth'] as const
).map((name) => TRACE_FIELDS[name]);

/** The one that the user gave where it can serve, and otherwise the finest down to hundredths. */
function scalarFor(lengths: readonly Float64Array[], metresPerUnit: number, given?: number): number {
  const largest = Math.max(...lengths.flatMap(extent).map(Math.abs)) / metresPerUnit;
  const serves = (scalar: number): boolean => Math.abs(scalar) <= 10_000 && scaled(largest, -scalar) <= LARGEST_WORD;
  return [...(given ? [given] : []), -100, -10, 1].find(serves) ?? 10;
}

/** `reserved` are words that the export has other plans for. */
export function geometryWordsOf(opened: OpenedSurvey, reserved: readonly Word[]): GeometryWords {
  const { survey, details, overrides = {}, geometryFrom, projection } = opened;
  const { stations, bins, files } = survey;
  const metresPerUnit = METRES_PER[opened.unit];
  const scalesAll = geometryFrom === 'headers' && !projection && (overrides.coordinateWords ?? 'int32') === 'int32';
  const given = scalesAll ? overrides : {};
  const inUse = Object.entries(overrides).flatMap(([key, byte]): Word[] =>
    key.endsWith('Byte') ? [{ byte: byte as number, type: 'int32' }] : [],
  );
  const isFree = (word: Word): boolean => ![...reserved, ...inUse].some((other) => overlap(word, other));
  const hasRevision1Words = files.every(({ kind }) => kind !== 'su');
  const hasPoints = bySide(
    (side) => !details[side].numberedBy && details[side].points.every((point) => (point | 0) === point),
  );
  const writesReceivers = hasPoints.receiver && overrides.receiverPointByte === undefined && isFree(RECEIVER_POINT);
  const kinds = is3d(survey) && hasRevision1Words ? BIN_NUMBERS : (['cdp'] as const);
  return {
    metresPerUnit,
    coordinateScalar: scalarFor(
      [bins.x, bins.y, ...SIDES.flatMap((side) => [stations[side].x, stations[side].y])],
      metresPerUnit,
      given.scalar,
    ),
    elevationScalar: scalarFor([stations.source.z, stations.receiver.z], metresPerUnit, given.elevationScalar),
    scalesAll: scalesAll && given.scalar !== undefined,
    holes: { depth: details.source.depth, uphole: details.source.uphole },
    points: {
      ...(hasPoints.source && { source: details.source.points }),
      ...(writesReceivers && { receiver: details.receiver.points }),
    },
    keys: opened.keys,
    binNumbers: kinds
      .filter((kind) => isFree(TRACE_FIELDS[kind]))
      .map((kind) => ({ kind, replaces: overrides[`${kind}Byte`] !== undefined })),
    hasBinPositions: hasRevision1Words && isFree(TRACE_FIELDS.cdpX) && isFree(TRACE_FIELDS.cdpY),
  };
}

export function writeGeometry(
  words: GeometryWords,
  survey: Survey,
  view: DataView,
  header: number,
  trace: number,
): void {
  const { stations, bins } = survey;
  const read = (word: Word): number => readWord(view, header, word);
  const put = (word: Word, value: number): boolean => writeWord(view, header, word, value);
  const putLength = (field: TraceField, metres: number): void =>
    setField(view, header, field, metres / words.metresPerUnit);
  if (words.keys) for (const key of ['record', 'channel'] as const) put(TRACE_FIELDS[key], words.keys[key][trace]);
  const [source, bin] = [stations.source.ofTrace[trace], bins.ofTrace[trace]];
  if (source >= 0 || words.scalesAll) put(TRACE_FIELDS.coordinateScalar, words.coordinateScalar);
  if (source < 0) return;

  const earlierScalar = read(TRACE_FIELDS.elevationScalar);
  put(TRACE_FIELDS.elevationScalar, words.elevationScalar);
  for (const field of UNDER_ELEVATION_SCALAR)
    if (!put(field, scaled(scaled(read(field), earlierScalar), -words.elevationScalar))) put(field, 0);
  put(TRACE_FIELDS.coordinateUnits, 1);
  const depth = words.holes.depth[source];
  for (const side of SIDES) {
    const { x, y, z, ofTrace } = stations[side];
    putLength(TRACE_FIELDS[`${side}X`], x[ofTrace[trace]]);
    putLength(TRACE_FIELDS[`${side}Y`], y[ofTrace[trace]]);
    putLength(TRACE_FIELDS[`${side}Elevation`], z[ofTrace[trace]] + (side === 'source' ? depth : 0));
    const points = words.points[side];
    if (points) put(side === 'source' ? TRACE_FIELDS.sourcePoint : RECEIVER_POINT, points[ofTrace[trace]]);
  }
  putLength(TRACE_FIELDS.sourceDepth, depth);
  if (words.holes.uphole[source]) setField(view, header, TRACE_FIELDS.sourceUphole, 1000 * words.holes.uphole[source]);
  putLength(
    TRACE_FIELDS.offset,
    Math.sign(read(TRACE_FIELDS.offset)) * survey.offset[trace] || signedOffset(survey, trace),
  );
  if (bin < 0) return;
  for (const { kind, replaces } of words.binNumbers)
    if (replaces || read(TRACE_FIELDS[kind]) === 0) put(TRACE_FIELDS[kind], binNumber(bins, kind, bin));
  if (!words.hasBinPositions) return;
  putLength(TRACE_FIELDS.cdpX, bins.x[bin]);
  putLength(TRACE_FIELDS.cdpY, bins.y[bin]);
}
