import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { lengthsIn } from '../../core/base/wording.ts';
import { inlinePool } from '../../core/jobs/pool.ts';
import { createClient } from '../../core/workbench/service/client.ts';
import { serviceExchange } from '../../core/workbench/service/exchange.ts';
import { createWorkbench } from '../../core/workbench/workbench.ts';
import { temporaryFolder } from '../support/job.ts';
import { fileBytes, save, smallLine } from '../support/segy.ts';

const folder = temporaryFolder();
const feet = save(folder, fileBytes(smallLine(64), { binary: { 3255: 2 } }));

async function projectInFeet(name: string, options = {}) {
  const workbench = createWorkbench({ home: join(folder, 'home'), pool: inlinePool });
  onTestFinished(() => workbench.close());
  const client = createClient(serviceExchange(workbench));
  await client.call('createProject', { path: join(folder, name), paths: [feet], options });
  return client;
}

test("a file that goes with the one named is replaced only if it is an export, or with the user's word", async () => {
  const client = await projectInFeet('a.eomap');
  const [path, other] = ['line.sps', 'line.rps'].map((name) => join(folder, name));
  const write = (replaces?: boolean) => client.call('exportIteration', { id: 0, format: 'sps', path, replaces });
  writeFileSync(other, "The crew's own");
  await expect(write()).rejects.toThrow(/would also replace .*line.rps/);
  expect([readFileSync(other, 'utf8'), readdirSync(folder).includes('line.sps')]).toEqual(["The crew's own", false]);
  expect(await client.call('alsoReplaced', { format: 'sps', path })).toEqual([other]);
  await write(true);
  expect(await write()).toEqual({ files: [path, other] });
});

test('the window has messages in feet for a survey in feet, and a change of geometry keeps its elevations', async () => {
  const elevations = save(folder, '1000 50\n1150 80');
  const client = await projectInFeet('b.eomap', { elevations });
  const { options } = await client.call('importedWith', {});
  const changed = await client.call('reimport', { path: join(folder, 'c.eomap'), options: { ...options } });
  expect(changed.summary.elevations).toEqual([50, 80].map((z) => expect.closeTo(0.3048 * z)));
  await expect(
    client.call('inspectSurvey', { paths: [feet], options: { elevations: save(folder, '5000 1\n5500 2') } }),
  ).rejects.toThrow(/distances of 5000 to 5500 ft/);
});

test('only lengths that stand free in a message are put in feet', () => {
  expect(lengthsIn('ft', 'A datum at 304.8 m (2438 m/s) lies between 61 and 122 m.')).toBe(
    'A datum at 1000 ft (7999 ft/s) lies between 200 and 400 ft.',
  );
  const others = 'In /data/every 5 m/line 5 m.sgy, "5 m wide" is 5 ms late.';
  expect(lengthsIn('ft', others)).toBe(others);
});
