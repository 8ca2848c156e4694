import type { ParameterValues } from '../controls/parameter-text.ts';
import { hasExtension } from '../files/paths.ts';

export interface SurveyFiles {
  readonly paths: string[];
  readonly options: ParameterValues;
}

const SPS_NAME = /\.([srx]ps|[srx]\d*)$/i;
const LIST_EXTENSIONS = ['txt', 'sgt', 'xyz', 'prn', 'topo'];

export function isGeometry(path: string): boolean {
  return SPS_NAME.test(path) || hasExtension(path, ['csv', 'tsv', ...LIST_EXTENSIONS]);
}

/** Sorts files that were opened together by their names. Whatever is not plainly geometry is taken for traces. */
export function sortFiles(files: readonly string[]): SurveyFiles {
  const sps = files.filter((path) => SPS_NAME.test(path));
  const stations = files.findLast((path) => hasExtension(path, ['csv', 'tsv']));
  const elevations = files.findLast((path) => hasExtension(path, LIST_EXTENSIONS));
  const paths = files.filter((path) => !isGeometry(path));
  if (paths.length === 0) return { paths: [...files], options: {} };
  paths.sort(new Intl.Collator('en', { numeric: true }).compare);
  return {
    paths,
    options: { ...(sps.length > 0 && { sps }), ...(stations && { stations }), ...(elevations && { elevations }) },
  };
}
