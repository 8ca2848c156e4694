import type { Locator } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { interpolate } from '../../core/base/numbers.ts';
import { MARGINS } from '../../renderer/seismic/frame.ts';
import { focusAt } from '../imaging/pictures.ts';
import { convertedLayers, smallHill, SMALL_HILL_POINT } from '../imaging/scenes.ts';
import { makeSurvey } from '../support/surveys.ts';
import { createProject, expect, pickPath, showView, test } from './support/fixtures.ts';
import { pictureOf } from './support/pixels.ts';
import type { Service } from './support/service.ts';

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

/** Where the envelope of one trace of the newest run peaks. */
async function peakOfNewest(service: Service, runs: number, spot: { x: number; down: number }, reach: number) {
  await expect.poll(async () => (await service.call('imagingRuns', {})).length, { timeout: 60_000 }).toBe(runs);
  const slice = await service.call('imagingSlice', { run: runs, section: 0, kind: 'inline', index: 0 });
  return focusAt(slice, spot, { x: 5, down: reach }, spot);
}

async function runMethod(view: Locator, method: string, fields: Record<string, string>) {
  await view.getByLabel('Method', { exact: true }).selectOption({ label: method });
  for (const [label, text] of Object.entries(fields)) {
    const field = view.getByLabel(label, { exact: true });
    if (await field.evaluate((element) => element.tagName === 'SELECT')) await field.selectOption(text);
    else await field.fill(text);
  }
  await view.getByRole('button', { name: 'Run', exact: true }).click();
}

test('takes only sound fields, in feet, and dip limits that are picked on a gather', async ({
  page,
  service,
  folder,
}) => {
  const { path } = await smallHill(folder);
  await service.call('createProject', { path: join(folder, 'feet.eomap'), paths: [path], options: { units: 'ft' } });
  await page.goto(service.url);
  const view = await showView(page, 'Imaging');
  await expect(view.getByLabel('Method', { exact: true })).not.toContainText('Elevation statics');
  await expect(view.getByLabel('Encoding')).toHaveCount(0);
  await expect(view.getByLabel('Aperture')).toHaveAttribute('placeholder', 'half the depth');
  await view.getByLabel('Keep gathers').check();
  await runMethod(view, 'Prestack time migration', { Velocity: '3000', Datum: '60', 'Dip limit': '200' });
  await expect(view.getByLabel('Dip limit', { exact: true })).toBeFocused();
  await runMethod(view, 'Prestack time migration', { 'Dip limit': '80' });
  const spot = { x: 0.3048 * SMALL_HILL_POINT.x, down: (2 * 360) / 3000 };
  const whole = await peakOfNewest(service, 1, spot, 0.05);
  await expect(view.getByRole('list', { name: 'Imaging runs' })).toContainText(
    'velocity 3000 ft/s, datum 60 ft, dip limit 80',
  );

  await view.getByRole('button', { name: 'Pick dip limits' }).click();
  const box = (await view.getByRole('img', { name: 'CSP gathers' }).boundingBox())!;
  const { axis, across } = await service.call('imagingSlice', { run: 1, section: 1, kind: 'gather', index: 40 });
  // At 300 ms and 3000 ft/s, an offset of 300 ft has a sine of a third.
  const [right, down] = [15.5 / across.values.length, (0.3 / axis.interval + 0.5) / axis.samples];
  const { left, top } = MARGINS;
  await page.mouse.click(
    box.x + left + right * (box.width - left - MARGINS.right),
    box.y + top + down * (box.height - top - MARGINS.bottom),
  );
  await expect(view.getByRole('form')).toContainText('1 picked dip limit');
  await view.getByRole('button', { name: 'Run', exact: true }).click();
  expect((await peakOfNewest(service, 2, spot, 0.05)).amplitude).toBeLessThan(0.6 * whole.amplitude);
  const { moveout } = await service.call('imagingSlice', { run: 2, section: 1, kind: 'gather', index: 40 });
  expect(Math.abs(moveout!.dips[0] - 19.5)).toBeLessThan(1);
});

test('datums by continuation, and migrates partially and in depth from the datum of the statics', async ({
  page,
  service,
  folder,
}) => {
  await createProject(service, (await smallHill(folder)).path);
  await service.call('runImaging', { method: 'elevation', iteration: 0, parameters: { velocity: 3000, datum: 60 } });
  await page.goto(service.url);
  const view = await showView(page, 'Imaging');
  await expect(view.getByLabel('Datum', { exact: true })).toHaveAttribute('placeholder', '60');
  const { x } = SMALL_HILL_POINT;
  await runMethod(view, 'Wave-equation datuming', { Velocity: '3000', Move: 'stack', Operator: 'continuation' });
  const flank = { x: x + 200, down: (2 * Math.hypot(200, 360)) / 3000 };
  expect(Math.abs((await peakOfNewest(service, 2, flank, 0.05)).down - flank.down)).toBeLessThan(0.005);
  await runMethod(view, 'Partial migration', { Velocity: '3000', 'Regional dip': '0' });
  expect(Math.abs((await peakOfNewest(service, 3, { x, down: 0.24 }, 0.1)).down - 0.24)).toBeLessThan(0.006);
  await runMethod(view, 'Depth migration', { 'Table spacing': '20' });
  // Offsets of 160 m tell the velocity to about 10%.
  expect(Math.abs((await peakOfNewest(service, 4, { x, down: 360 }, 150)).down - 360)).toBeLessThan(36);
});

test('finds and keeps S velocities', async ({ page, service, folder }) => {
  const { path, velocities, down, up } = await convertedLayers(folder);
  await createProject(service, path);
  await page.goto(service.url);
  const view = await showView(page, 'Imaging');
  await runMethod(view, 'Migration velocity analysis', {
    Velocity: velocities,
    Wave: 'ps',
    Aperture: '400',
    'Trace spacing': '500',
    'Analysis spacing': '2000',
  });
  await view.getByRole('button', { name: 'Keep velocities' }).click({ timeout: 60_000 });
  await view.getByRole('radio', { name: 'Figures' }).click();
  await expect(view.getByRole('img', { name: 'S velocity' })).toBeVisible();
  const [{ times, gammas }] = await service.call('velocityPicks', {});
  for (const depth of [300, 750])
    expect(interpolate(times, gammas!, 2 * down(0, depth))).toBeCloseTo(up(0, depth) / down(0, depth), 0.6);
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

  await view.getByRole('radio', { name: 'Inline' }).click();
  for (const [name, value] of Object.entries({ Velocity: '2200', Crosslines: '7', 'First time': '100' }))
    await view.getByRole('textbox', { name, exact: true }).fill(value);
  await view.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(view.getByRole('region', { name: 'Time migration' })).toContainText('Crossline 7');
});
