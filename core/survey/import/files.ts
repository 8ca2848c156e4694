import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { parseParameters } from '../../base/parameters.ts';
import { counted } from '../../base/wording.ts';
import { LIMITS } from '../../formats/limits.ts';
import { commonSampling, resamplingNote } from '../../formats/sampling.ts';
import { openTraceFile } from '../../formats/segy/open-file.ts';
import type { OpenedFile, TraceFile } from '../../formats/trace-file.ts';
import { readHistory, type History } from '../export/history.ts';
import { importParameters, type ImportOptions } from './parameters.ts';
import { optionsAfter } from './overrides.ts';
import type { Findings } from './findings.ts';
import { expandFolders } from './folders.ts';

export interface SurveyFiles {
  readonly files: readonly TraceFile[];
  /** As they were given, or as found in a folder that was. */
  readonly paths: readonly string[];
  /** What was given, as the record of an export amends it. */
  readonly options: ImportOptions;
  readonly history?: History;
  /** The length unit that the files agree on, if any names one. */
  readonly unit?: 'm' | 'ft';
}

const FILES_TOLD = 5;

function refuseRepeats(paths: readonly string[]): void {
  const seen = new Map<string, string>();
  for (const path of paths) {
    const { dev, ino } = statSync(path, { bigint: true });
    // Some network file systems number no file.
    const identity = ino ? `${dev}:${ino}` : resolve(path);
    if (seen.has(identity))
      throw new InputError(`${path} is the same file as ${seen.get(identity)}. Give each file once.`);
    seen.set(identity, path);
  }
}

/** The value that the files share. Those that give none go along with the others. */
function agreed<Value>(
  opened: readonly OpenedFile[],
  valueOf: (file: OpenedFile) => Value | undefined,
  conflict: (first: string, second: string) => string,
): Value | undefined {
  const [first, ...others] = opened.filter(valueOf);
  const other = others.find((file) => valueOf(file) !== valueOf(first));
  const told = (file: OpenedFile): string => `${file.file.path} (${String(valueOf(file))})`;
  if (other) throw new InputError(conflict(told(first), told(other)));
  return first && valueOf(first);
}

/**
 * Some recorders give no shot number, or always the same. The numbers in the files' names serve then, or their order.
 */
function seg2Records(opened: readonly OpenedFile[]): Map<OpenedFile, number> {
  const seg2 = opened.filter(({ file }) => file.kind === 'seg2');
  const own = new Set(seg2.map(({ ownRecord }) => ownRecord));
  if (!own.has(undefined) && (own.size > 1 || seg2.length === 1)) return new Map();
  const inNames = seg2.map(({ file }) =>
    Number(/(\d{1,9})\D*$/.exec(basename(file.path).replace(/\.\D\w*$/, ''))?.[1]),
  );
  const areDistinct = !inNames.some(Number.isNaN) && new Set(inNames).size === seg2.length;
  return new Map(seg2.map((one, k) => [one, areDistinct ? inNames[k] : k + 1]));
}

/**
 * A folder's file that cannot be read is named and left out, unless none can. One that was asked for by name must open.
 */
function openEach(
  paths: readonly string[],
  named: ReadonlySet<string>,
  options: ImportOptions,
  findings: Findings,
): OpenedFile[] {
  const refusals: InputError[] = [];
  const opened = paths.flatMap((path) => {
    try {
      return openTraceFile(path, options);
    } catch (error) {
      if (named.has(path) || !(error instanceof InputError)) throw error;
      refusals.push(error);
      return [];
    }
  });
  if (opened.length === 0) throw refusals[0];
  for (const { message } of refusals.slice(0, FILES_TOLD)) findings.warn(`A file is left out. ${message}`);
  if (refusals.length > FILES_TOLD) findings.warn(`So are ${counted(refusals.length - FILES_TOLD, 'more file')}.`);
  return opened;
}

const andOthers = ([path, ...others]: readonly string[]): string =>
  `${path}${others.length ? ` and ${counted(others.length, 'other file')}` : ''}`;

/** Each file's interval. One that gives none, or all but the same, has that of most traces. */
function intervalsOf(opened: readonly OpenedFile[], findings: Findings): number[] {
  const files = opened.map(({ file }) => file);
  const { interval: usual } = commonSampling(files.filter(({ interval }) => interval));
  const differs = ({ interval }: TraceFile): boolean => interval > 0 && Math.abs(interval - usual) > 1e-6 * usual;
  const others = files.filter(differs);
  if (others.length) {
    const name = andOthers(others.map(({ path }) => path));
    const intervals = others.map(({ interval }) => interval);
    findings.warn(`${name}: ${resamplingNote(name, intervals, usual)}.`);
  }
  return files.map((file) => (differs(file) ? file.interval : usual));
}

/** Undefined too for a file that cannot be read, which opening it will explain. */
function historyOf(path: string): History | undefined {
  try {
    return readHistory(path);
  } catch {
    return undefined;
  }
}

/** Opens the files of one survey, or those in a folder, and checks that they belong together. */
export function openFiles(given: readonly string[], wanted: ImportOptions, findings: Findings): SurveyFiles {
  const paths = expandFolders(given, (message) => findings.warn(message));
  if (paths.length === 0) throw new InputError('Give at least one SEG-Y, SEG-D, SEG-2 or SU file.');
  if (paths.length > LIMITS.files) throw new InputError(`A survey may have ${LIMITS.files} files. Join some of them.`);
  const histories = paths.map(historyOf);
  const history = histories.find(Boolean);
  const options =
    history && histories.every(Boolean) ? parseParameters(importParameters, optionsAfter(history, wanted)) : wanted;
  const stepsOf = (own?: History): string => (own?.steps ?? []).map(({ parts }) => parts.join()).join(';');
  const unlike = histories.findIndex(
    (own) => own?.steps.length && history?.steps.length && stepsOf(own) !== stepsOf(history),
  );
  if (unlike >= 0) {
    findings.warn(
      `Other statics have been applied to ${paths[unlike]} than to ${paths[histories.indexOf(history)]}. Bring them to one state.`,
    );
  }
  const opened = openEach(paths, new Set(given), options, findings);
  const read = opened.map(({ file }) => file.path);
  refuseRepeats(read);
  findings.problem = opened.find(({ problem }) => problem)?.problem;

  const filesWithFault = Map.groupBy(
    opened.flatMap(({ file, faults }) => faults.map((fault) => ({ path: file.path, fault }))),
    ({ fault }) => fault,
  );
  for (const [fault, found] of filesWithFault) findings.warn(`${andOthers(found.map(({ path }) => path))}: ${fault}.`);
  const intervals = intervalsOf(opened, findings);
  const unit =
    options.units ??
    agreed(
      opened,
      (file) => file.unit,
      (first, second) =>
        `${first} and ${second} differ in length unit. Convert one, or give --units if a header is wrong.`,
    );
  const records = seg2Records(opened);
  const files = opened.map((one, k) => ({
    ...one.file,
    path: resolve(one.file.path),
    interval: intervals[k],
    ...(records.has(one) && { record: records.get(one) }),
  }));
  return { files, paths: read, unit, options, history };
}
