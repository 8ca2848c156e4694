// The survey as it was imported, so that a project opens without a scan of headers. Only linked_files holds paths.
import { basename, resolve } from 'node:path';
import type { ImportOptions } from '../survey/import/parameters.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { overridesAmong } from '../survey/import/overrides.ts';
import type { Database } from './database.ts';
import { readNamedDocument, replaceNamedDocument } from './documents.ts';
import { damaged } from './faults.ts';
import { LinkedFiles, type LinkedFile } from './linked-files.ts';

export interface StoredSurvey {
  readonly opened: OpenedSurvey;
  readonly options: ImportOptions;
}

type FlagValues = Readonly<Record<string, unknown>>;

/** Import options are stored by the names of their flags, whichever there are. */
interface WithFlagValues {
  readonly opened: Omit<OpenedSurvey, 'suggestions' | 'overrides'> & {
    suggestions: FlagValues;
    overrides?: FlagValues;
  };
  readonly options: FlagValues;
}

/** Gives what `readSurvey` would, with no second copy of the arrays. */
export function writeSurvey(database: Database, opened: OpenedSurvey, options: ImportOptions): StoredSurvey {
  const traceFiles = opened.survey.files.map(({ path }) => resolve(path));
  const isTraceFile = new Set(traceFiles);
  const others = opened.inputs.filter((path) => !isTraceFile.has(resolve(path)));
  const links = new LinkedFiles(database);
  [...traceFiles, ...others].forEach((path, k) => links.link(k, k < traceFiles.length ? 'traces' : 'geometry', path));

  const withoutFolders = <Value>(value: Value): Value => {
    if (Array.isArray(value)) return value.map(withoutFolders) as Value;
    if (typeof value !== 'string') return value;
    return opened.inputs.reduce<string>((text, path) => text.replaceAll(path, () => basename(path)), value) as Value;
  };
  const stored: WithFlagValues = {
    opened: {
      ...withPaths(
        opened,
        traceFiles.map(() => ''),
        [],
      ),
      warnings: withoutFolders(opened.warnings),
    },
    options: Object.fromEntries(Object.entries(options).map(([key, value]) => [key, withoutFolders(value)])),
  };
  replaceNamedDocument(database, 'survey', stored);
  return stored;
}

export function readSurvey(database: Database): StoredSurvey {
  const stored = readNamedDocument(database, 'survey');
  if (!stored) throw damaged(database.path, 'it holds no survey');
  // Projects of format 1 have the overrides only among their options.
  return { ...stored, opened: { overrides: overridesAmong(stored.options), ...stored.opened } };
}

export function withLinkedPaths(opened: OpenedSurvey, files: readonly LinkedFile[]): OpenedSurvey {
  const paths = files.map(({ path }) => path);
  return withPaths(opened, paths, paths);
}

function withPaths(opened: OpenedSurvey, traceFiles: string[], inputs: string[]): OpenedSurvey {
  const files = opened.survey.files.map((file, k) => ({ ...file, path: traceFiles[k] }));
  return { ...opened, inputs, survey: { ...opened.survey, files } };
}
