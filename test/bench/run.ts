// `npm run bench` runs every benchmark; `npm run bench -- kernels scale` runs those named.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

const SUFFIX = '.bench.ts';
const known = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from: ${known.join(', ')}.`);

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of names) await (await import(`./${name}${SUFFIX}`)).run();
