import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seg2Record } from '../support/seg2.ts';
import { expect, pickPath, test } from './support/fixtures.ts';

test('a folder of bare shots is laid out, put on the map and exported', async ({ page, service, folder }) => {
  const at = (name: string) => join(folder, name);
  mkdirSync(at('ridge'));
  for (const shot of [1, 2, 3])
    writeFileSync(
      at(`ridge/${shot}.dat`),
      seg2Record(() => [], { channels: 6, units: 'FEET' }),
    );
  writeFileSync(
    at('pegs.txt'),
    [0, 30, 60].map((d) => [d, 1000 + 0.6 * d, 2000 + 0.8 * d, 300 + d / 10].join('\t')).join('\n'),
  );
  writeFileSync(at('out.rps'), "The crew's own");
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const exportAs = async (format: string, path: string) => {
    await page.keyboard.press('ControlOrMeta+e');
    await page.getByRole('radio', { name: format, exact: true }).check();
    await button('Export…').click();
    await pickPath(page, path);
  };

  await page.goto(service.url);
  await button('Open a folder').click();
  await page.getByRole('option', { name: 'ridge' }).click();
  await expect(page.getByRole('option', { name: '1.dat' })).toBeVisible();
  await button('Open this folder').click();
  await expect(page.getByRole('group', { name: 'Findings' })).toContainText('no usable geometry');
  await page.getByLabel('Receiver spacing').fill('10');
  await page.getByLabel('Shot positions').fill('5, 25, ...');
  await page.keyboard.press('Enter');
  await expect(page.getByText('5.0 to 45.0 ft')).toBeVisible();
  await button('Choose a file for Elevations').click();
  await pickPath(page, at('pegs.txt'));
  await expect(page.getByText('300.0 to 305.0 ft')).toBeVisible();
  await button('Import').click();
  await expect(page.getByRole('tab', { selected: true })).toHaveText('Gathers');
  expect(existsSync(at('ridge.eomap'))).toBe(true);

  await exportAs('Statics table', at('out.csv'));
  await expect(page.getByRole('log')).toContainText('out.csv');
  expect(readFileSync(at('out.csv'), 'utf8')).toMatch(/x_ft,y_ft,z_ft.*\nsource,1,1003,2004,300.5,/);
  await exportAs('Statics in SPS', at('out.sps'));
  await expect(page.getByRole('dialog')).toContainText('also replaces out.rps');
  await button('Replace').click();
  await expect(page.getByRole('log')).toContainText('out.rps');
  expect(readFileSync(at('out.rps'), 'utf8')).toMatch(/^H00/);
});
