import { extname } from 'node:path';
import type { ExportFormat } from '../core/workbench/exports.ts';

const FORMAT_OF_EXTENSION: Record<string, ExportFormat | undefined> = {
  '.csv': 'csv',
  '.txt': 'csv',
  '.sps': 'sps',
  '.sgy': 'segy',
  '.segy': 'segy',
  '.html': 'report',
};

/** The format that a file's name suggests. */
export function formatOfName(path: string): ExportFormat | undefined {
  return FORMAT_OF_EXTENSION[extname(path).toLowerCase()];
}
