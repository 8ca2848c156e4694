import type { Locator } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MARGINS } from '../../renderer/seismic/frame.ts';
import { smallHill, SMALL_HILL_POINT } from '../imaging/scenes.ts';
import { makeSurvey } from '../support/surveys.ts';
import { createProject, expect, pickPath, showView, test } from './support/fixtures.ts';
import { pictureOf } from './support/pixels.ts';

/** The middle of the black pixels among a panel's traces, as shares of its width and height. */
async function centreOfPeaks(panel: Locator) {
  const { width, height, data } = await pictureOf(panel);
  const { left, top, right, bottom } = MARGINS;
  let [across, down, found] = [0, 0, 0];
  for (let y = top + 2; y < height - bottom - 2; y++) {
    for (let x = left + 2; x < width - right - 2; x++) {
      if (data[4 * (y * width + x)] > 8) continue;
      across += (x - left) / (width - left - right);
      down += (y - top) / (height - top - bottom);
      found++;
    }
  }
  return { across: across / found, down: down / found };
}

test('migrates, shows the image, its gathers and figures, and exports it', async ({ page, service, folder }) => {
  await createProject(service, (await smallHill(folder)).path);
  await page.goto(service.url);
  const view = await showView(page, 'Imaging');
  await view.getByRole('textbox', { name: 'Velocity', exact: true }).fill('3000');
  await view.getByLabel('Keep gathers').check();
  await view.getByLabel('Datum', { exact: true }).fill('60');
  await view.getByRole('button', { name: 'Run', exact: true }).click();

  const image = view.getByRole('img', { name: 'Time migration' });
  await expect(image).toBeVisible();
  await view.getByRole('button', { name: 'Display settings' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Reset display' }).click();
  await page.keyboard.press('Escape');
  const [{ id: run }] = await service.call('imagingRuns', {});
  const { axis } = await service.call('imagingSlice', { run, section: 0, kind: 'inline', index: 0 });
  await expect.poll(async () => (await centreOfPeaks(image)).across).toBeCloseTo(SMALL_HILL_POINT.x / 800, 1);
  const { down } = await centreOfPeaks(image);
  expect(Math.abs(down * axis.samples * axis.interval - (2 * 360) / 3000)).toBeLessThan(0.012);

  const box = (await image.boundingBox())!;
  const across = MARGINS.left + ((box.width - MARGINS.left - MARGINS.right) * 30.5) / 81;
  await page.mouse.click(box.x + across, box.y + box.height / 2);
  await expect(view.getByRole('region', { name: 'CSP gathers' })).toContainText('x 300, y 0 m');
  await page.keyboard.press('ArrowRight');
  await expect(view.getByRole('region', { name: 'CSP gathers' })).toContainText('x 310, y 0 m');

  await view.getByRole('button', { name: 'Export the section as SEG-Y' }).click();
  await pickPath(page, join(folder, 'image.sgy'));
  await expect(page.getByText(/Saved .*image\.sgy/)).toBeVisible();
  const bytes = readFileSync(join(folder, 'image.sgy'));
  expect(bytes.readInt32BE(3600 + 30 * (240 + 4 * axis.samples) + 180)).toBe(30_000);

  await view.getByRole('radio', { name: 'Figures' }).click();
  const { data } = await pictureOf(view.getByRole('img', { name: 'Velocity sensitivity' }));
  const orange = data.filter((red, at) => at % 4 === 0 && red > 200 && data[at + 2] < 100);
  expect(orange.length).toBeGreaterThan(100);

  await page.reload();
  await expect((await showView(page, 'Imaging')).getByRole('img', { name: 'Time migration' })).toBeVisible();

  await view.getByRole('button', { name: `Delete run ${run}` }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await expect.poll(() => service.call('imagingRuns', {})).toEqual([]);
});

test('steps through the inlines and crosslines of a volume', async ({ page, service, folder }) => {
  await createProject(service, (await makeSurvey(folder, '3d', { shots: 16, samples: 101 })).path);
  await service.call('runImaging', { method: 'elevation', iteration: 0, parameters: { velocity: 2200 } });
  await page.goto(service.url);
  const view = await showView(page, 'Imaging');
  const panel = view.getByRole('region', { name: 'Stack with elevation statics' });
  await view.getByRole('textbox', { name: 'Go to inline' }).fill('5');
  await page.keyboard.press('Enter');
  await expect(panel).toContainText('Inline 5');
  const inline = await pictureOf(panel.getByRole('img'));
  await view.getByRole('radio', { name: 'Crossline' }).click();
  await expect(panel).toContainText(/Crossline \d+/);
  await expect
    .poll(async () => Buffer.compare((await pictureOf(panel.getByRole('img'))).data, inline.data))
    .not.toBe(0);
});
