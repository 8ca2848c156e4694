// Rebuilds the manual's figures in docs/figures: all of them, or those that are named.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inFolder } from '../bench/measure.ts';
import { imagingSheets } from './imaging.ts';
import { sheet } from './sheet.ts';

const known = Object.keys(imagingSheets);
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const folder = join(import.meta.dirname, '../../docs/figures');

mkdirSync(folder, { recursive: true });
for (const name of names) {
  if (!known.includes(name)) throw new Error(`There is no figure "${name}". Choose from ${known.join(', ')}.`);
  writeFileSync(join(folder, `${name}.svg`), sheet(await inFolder(imagingSheets[name])));
  console.log(`docs/figures/${name}.svg`);
}
