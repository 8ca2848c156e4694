import { existsSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { PROJECT_EXTENSION } from '../base/product.ts';
import { carryOver, requireSameTraces } from '../project/carry-over.ts';
import { checkNewProjectPath, Project } from '../project/project.ts';
import type { ImportOptions } from '../survey/import/parameters.ts';
import { openSurvey } from '../survey/import/open-survey.ts';
import type { BySide } from '../survey/survey.ts';

/**
 * The overrides that a project was imported with. It keeps only the names of its geometry files, so they are looked up.
 */
export function importedWith({ importOptions, files }: Project): ImportOptions {
  const tables = files.filter(({ role }) => role === 'geometry').map(({ path }) => path);
  const { sps, stations, elevations } = importOptions;
  // They were linked in this order, and may have been renamed since.
  return {
    ...importOptions,
    ...(sps && { sps: sps.map((name, k) => tables[k] ?? name) }),
    ...(stations && { stations: tables[sps?.length ?? 0] ?? stations }),
    ...(elevations && { elevations: tables.at(-1) ?? elevations }),
  };
}

/** A free name beside the project. */
export function nextProjectPath({ path }: Project): string {
  const stem = path.slice(0, -extname(path).length);
  let copy = 2;
  while (existsSync(`${stem}-${copy}${PROJECT_EXTENSION}`)) copy++;
  return `${stem}-${copy}${PROJECT_EXTENSION}`;
}

/**
 * Reads a project's survey again with other overrides, into a new project that has its work. The old one stays as it
 * is.
 */
export async function reimport(
  job: Job,
  project: Project,
  path: string,
  options: ImportOptions,
): Promise<{ project: Project; matched: BySide<number> }> {
  if (project.isAt(path))
    throw new InputError(`${basename(path)} is kept as it is. Give the new project another name.`);
  checkNewProjectPath(path);
  project.checkFiles();
  const { survey } = project.readableSurvey();
  const opened = await openSurvey(
    job,
    survey.files.map((file) => file.path),
    options,
  );
  requireSameTraces(survey, opened.survey);
  let carried!: ReturnType<typeof carryOver>;
  const made = await Project.create(path, opened, options, undefined, (blank) => (carried = carryOver(project, blank)));
  carried.warnings.forEach((warning) => job.warn(warning));
  return { project: made, matched: carried.matched };
}
