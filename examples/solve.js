// node examples/solve.js [SURVEY.sgy]
// Solves a survey, or a synthetic one, and writes statics.csv and corrected.sgy into the current folder.
import { openSurvey, writeSyntheticSurvey } from 'eomap-workbench';

const path = process.argv[2] ?? 'synthetic.sgy';
if (!process.argv[2]) await writeSyntheticSurvey(path, 'raw');

const survey = await openSurvey(path);
console.log(`${survey.traces} traces from ${survey.sources} sources into ${survey.receivers} receivers`);

const statics = await survey.solveAll();
for (const { name, note } of statics.steps) console.log(`${name}: ${note}`);
console.log(statics.summary);

const largest = statics.stations.toSorted((a, b) => Math.abs(b.staticMs) - Math.abs(a.staticMs)).slice(0, 3);
for (const { kind, id, staticMs, uncertaintyMs } of largest) {
  console.log(`${kind} ${id}: ${staticMs.toFixed(1)} ± ${uncertaintyMs.toFixed(1)} ms`);
}

await statics.writeTable('statics.csv');
await statics.writeCorrected('corrected.sgy');
