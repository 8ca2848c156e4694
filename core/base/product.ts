import manifest from '../../package.json' with { type: 'json' };

export const PRODUCT_VERSION: string = manifest.version;

export const PROJECT_EXTENSION = '.eomap';

export function hasProjectExtension(path: string): boolean {
  return path.toLowerCase().endsWith(PROJECT_EXTENSION);
}
