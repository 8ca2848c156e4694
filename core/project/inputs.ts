// What a step's result depends on. One comparison of these says whether it can be reused, and whether it is out of
// date.
import { crc32 } from 'node:zlib';
import { enabledSteps, type Flow } from '../processing/flow.ts';
import type { Corrections } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { SIDES } from '../survey/survey.ts';

/** A checksum for each input, by its name. */
export type Inputs = Readonly<Record<string, number>>;

/** How the project's first breaks were made. */
export interface PickOrigin {
  /** Absent for picks from a file, which no geometry changes. */
  readonly inputs?: Inputs;
  /** The picking parameters that were given. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** False where a solve picked them on its way. The user's own keep their parameters until others are given. */
  readonly isOwn: boolean;
}

/** Takes the place of a checksum, so that it matches nothing again. */
export const CHANGED = -1;

/** The names of the recorded inputs that now differ. One that either side does not know is passed over. */
export function changedInputs(recorded: Inputs, now: Readonly<Record<string, number | undefined>>): string[] {
  return Object.keys(recorded).filter((name) => now[name] !== undefined && now[name] !== recorded[name]);
}

/** Of plain data and typed arrays. The order of keys does not count, nor do those that are undefined. */
export function checksum(value: unknown, sum = 0): number {
  // zlib starts afresh when it is given no bytes.
  if (ArrayBuffer.isView(value)) return value.byteLength ? crc32(value as Uint8Array, sum) : sum;
  if (typeof value !== 'object' || value === null) return crc32(`${JSON.stringify(value)};`, sum);
  return Object.entries(value)
    .filter(([, each]) => each !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .reduce((total, [key, each]) => checksum(each, crc32(`${key}:`, total)), sum);
}

const ofSurveys = new WeakMap<OpenedSurvey, Inputs>();

export function surveyInputs(opened: OpenedSurvey): Inputs {
  if (!ofSurveys.has(opened)) {
    const { survey, details, appliedStatics } = opened;
    const { stations, live, bins, appliedDatum, time, delays, files } = survey;
    const holes = SIDES.map((side) => [details[side].depth, details[side].uphole]);
    const coding = files.map(({ sampleFormat, littleEndian }) => [sampleFormat, littleEndian]);
    ofSurveys.set(opened, {
      geometry: checksum([stations, live, bins.ofTrace, holes, appliedDatum]),
      time: checksum([time, delays]),
      samples: checksum([coding, appliedStatics]),
    });
  }
  return ofSurveys.get(opened)!;
}

/** Which stations and single traces are left out, and which are turned over. */
export function polarityInputs({ polarity, traceFactors = new Int8Array() }: Corrections): Inputs {
  const placesOf = (wanted: number): number =>
    checksum(
      [polarity.source, polarity.receiver, traceFactors].map((factors) => {
        const places: number[] = [];
        for (let k = factors.indexOf(wanted); k >= 0; k = factors.indexOf(wanted, k + 1)) places.push(k);
        return Int32Array.from(places);
      }),
    );
  return { exclusions: placesOf(0), flips: placesOf(-1) };
}

export function flowInput(flow: Flow | undefined): number {
  return checksum(enabledSteps(flow).map(({ step, values }) => [step, values]));
}
