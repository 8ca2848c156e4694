import { hasExtension } from '../files/paths.ts';
import type { SurveyFiles } from './headers.tsx';

const SPS_NAME = /\.([srx]ps|[srx]\d*)$/i;

/** Sorts files that were opened together by their names. Whatever is not plainly geometry is taken for traces. */
export function sortFiles(files: readonly string[]): SurveyFiles {
  const sps = files.filter((path) => SPS_NAME.test(path));
  const stations = files.find((path) => hasExtension(path, ['csv', 'tsv']));
  const paths = files.filter((path) => !sps.includes(path) && path !== stations);
  if (paths.length === 0) return { paths: [...files], options: {} };
  paths.sort(new Intl.Collator('en', { numeric: true }).compare);
  return { paths, options: { ...(sps.length > 0 && { sps }), ...(stations && { stations }) } };
}
