// What becomes of import options when a survey is exported, and imported again.
import type { History } from '../export/history.ts';
import type { ImportOptions } from './parameters.ts';

type Key = keyof ImportOptions;

/** They change where positions and numbers are found, so an export must write those to the standard's words. */
// prettier-ignore
const OF_GEOMETRY: readonly Key[] = [
  'scalar', 'elevationScalar', 'coordinates', 'coordinateWords', 'renumber', 'sourceXByte', 'sourceYByte',
  'receiverXByte', 'receiverYByte', 'sourceElevationByte', 'receiverElevationByte', 'offsetByte', 'recordByte',
  'channelByte', 'cdpByte', 'inlineByte', 'crosslineByte', 'sourcePointByte',
];
/** An export puts their effect into the file, to which they then no longer apply. */
const SETTLED: readonly Key[] = [
  'byteOrder',
  'sampleFormat',
  'samples',
  'sampleInterval',
  'delay',
  'units',
  ...OF_GEOMETRY,
];
/** SEG-Y has no word for these, so the text header hands them on. */
// prettier-ignore
const STANDING: readonly Key[] = [
  'traceCode', 'stationTolerance', 'binning', 'cmpSpacing', 'inlineSpacing', 'gridAzimuth', 'receiverPointByte',
];

function textsOf(options: ImportOptions, keys: readonly Key[]): Record<string, string> {
  return Object.fromEntries(keys.flatMap((key) => (options[key] === undefined ? [] : [[key, String(options[key])]])));
}

export function overridesGeometry(options: ImportOptions): boolean {
  return OF_GEOMETRY.some((key) => options[key] !== undefined);
}

/** The options that say how a survey's traces were read, without the paths of its tables. */
export function overridesAmong(options: ImportOptions): ImportOptions {
  const keys: readonly string[] = [...SETTLED, ...STANDING];
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => value !== undefined && keys.includes(key)),
  );
}

export function overridesToRecord(options: ImportOptions, earlier?: History): Pick<History, 'settled' | 'standing'> {
  return { settled: { ...earlier?.settled, ...textsOf(options, SETTLED) }, standing: textsOf(options, STANDING) };
}

/** The options for an exported file: without those that it has settled, and with those that it hands on. */
export function optionsAfter({ settled, standing }: History, given: ImportOptions): ImportOptions {
  // A station table that is given again is joined as it was before.
  const handedOn = STANDING.filter((key) => key in standing && !(key === 'receiverPointByte' && given.stations)).map(
    (key) => [key, Number.isNaN(Number(standing[key])) ? standing[key] : Number(standing[key])],
  );
  const texts = textsOf(given, SETTLED);
  const kept = Object.entries(given).filter(
    ([key, value]) => value !== undefined && !(key in texts && texts[key] === settled[key]),
  );
  return Object.fromEntries([...handedOn, ...kept]) as ImportOptions;
}
