import Papa from 'papaparse';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extent } from '../../core/base/numbers.ts';
import { Project } from '../../core/project/project.ts';
import type { Checkpoint } from '../../core/statics/solution.ts';
import { makeSurvey } from '../support/surveys.ts';
import { createProject, expect, pickPath, showView, test } from './support/fixtures.ts';
import { pictureOf, pixelsIn } from './support/pixels.ts';
import { drag, placeIn, plotOf } from './support/seismic.ts';

const SIZE = { shots: 20, channels: 32, samples: 151, deadShare: 0 };
const RECORD = 0.6;
const LATE_SHOT = 7;

test('a raw line is solved whole, and its picks are edited and fitted again', async ({ page, service, folder }) => {
  const mistimedShots = [{ station: LATE_SHOT, late: 0.02 }];
  const { path, opened, onsets } = await makeSurvey(folder, 'raw', { ...SIZE, mistimedShots });
  await createProject(service, path);
  await page.goto(service.url);
  const view = await showView(page, 'Near surface');
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const iterations = page.getByRole('listbox', { name: 'Iterations' }).getByRole('option');
  const shot = opened.details.source.ids[LATE_SHOT];
  const traces = Array.from({ length: SIZE.channels }, (_, row) => LATE_SHOT * SIZE.channels + row);
  const picked = async () => Array.from((await service.call('arrivals', { iteration: 0, traces })).times);

  await test.step('one button solves it, and finds the late shot', async () => {
    await expect(view).toContainText('No first breaks are picked yet');
    await page.getByLabel('Method').selectOption('eomap');
    await button('Solve').click();
    await expect(iterations).toHaveText([/As recorded/, /Refraction and datum statics/, /EOMAP, all statics/]);
    await page
      .getByRole('region', { name: 'Solve' })
      .getByRole('button', { name: /First breaks/ })
      .click();
    await expect(page.getByRole('list', { name: 'Steps' })).toContainText(`corrected: source ${shot} `);
    await page.keyboard.press('Escape');
    await button(`Source ${shot}`).click();
    await button('Show all').click();
  });

  const automatic = await picked();
  const plot = await plotOf(view, `Shot ${shot}`);
  const at = (row: number, time: number) => placeIn(plot, (row + 0.5) / SIZE.channels, time / RECORD);
  const blanks = async () => (await picked()).flatMap((time, row) => (Number.isNaN(time) ? [row] : []));

  await test.step('a pick is drawn at its onset, and is dragged from there', async () => {
    await drag(page, at(4, onsets[traces[4]]), at(4, 0.45));
    await expect.poll(async () => (await picked())[4]).toBeCloseTo(0.45, 2);
    await expect(view.getByRole('status').filter({ hasText: 'older than the picks' })).toBeVisible();
  });

  await test.step('a range is deleted, and comes back', async () => {
    await page.mouse.click(...at(20, 0.55));
    await page.keyboard.down('Shift');
    await page.mouse.click(...at(23, 0.55));
    await page.keyboard.up('Shift');
    await page.keyboard.press('Delete');
    await expect.poll(blanks).toEqual([20, 21, 22, 23]);
    await page.keyboard.press('ControlOrMeta+z');
    await expect.poll(async () => (await picked()).slice(5)).toEqual(automatic.slice(5));
    await button('Redo').click();
    await expect.poll(blanks).toHaveLength(4);
  });

  await test.step('a click under linear moveout places a pick at its recorded time', async () => {
    await button('LMO').click();
    await page.getByLabel('LMO velocity').fill('2000');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('img', { name: 'Time after LMO (ms)' })).toBeVisible();
    await button('Place picks with a click, or a line of them with Shift (P)').click();
    const place = placeIn(await plotOf(view, `Shot ${shot}`), 21.5 / SIZE.channels, 0.5);
    await page.mouse.click(...place);
    const shown = parseFloat(await view.locator('.seismic-readout').innerText()) / 1000;
    await expect.poll(async () => (await picked())[21]).toBeCloseTo(shown + opened.survey.offset[traces[21]] / 2000, 3);
  });

  await test.step('the export has the edits', async () => {
    const file = join(folder, 'picks.csv');
    await button('Export picks').click();
    await pickPath(page, file);
    await expect(page.getByRole('log')).toContainText(`Saved ${file}`);
    const { data } = Papa.parse<Record<string, string>>(readFileSync(file, 'utf8'), { header: true, comments: '#' });
    expect(data[traces[20]]).toMatchObject({ time_ms: '', edited: '1' });
    expect(Math.abs(Number(data[traces[4]].time_ms) - 450)).toBeLessThan(3);
  });

  await test.step('a fit takes a datum, which the section draws above the ground', async () => {
    const datum = Math.ceil(extent(opened.survey.stations.receiver.z)[1]) + 100;
    await page.getByRole('radio', { name: 'Model', exact: true }).click();
    await view.getByRole('textbox', { name: 'Datum', exact: true }).fill(String(datum));
    await button('Fit again').click();
    await expect(view.getByRole('list', { name: 'Steps' })).toContainText(`flat, at ${datum} m`);
    await expect(view).not.toContainText('older than the picks');
    const heightAboveShots = async () => {
      const section = await pictureOf(view.getByRole('img', { name: 'Elevation (m)' }));
      const [[line], [shots]] = await Promise.all(['accent', 'source'].map((token) => pixelsIn(page, section, token)));
      return (shots?.y - line?.y) / section.height;
    };
    await expect.poll(heightAboveShots).toBeGreaterThan(0.3);
  });

  await test.step('picking the gather again drops the edits', async () => {
    await page.getByRole('radio', { name: 'Picks', exact: true }).click();
    await button('Pick again…').click();
    await page.getByLabel(`Only shot ${shot}`).check();
    await page.getByLabel('Drop my edits').check();
    await button('Pick').click();
    await expect.poll(picked).toEqual(automatic);
  });

  await test.step('the exported file brings them back', async () => {
    await button('Import picks').click();
    await pickPath(page, join(folder, 'picks.csv'));
    await button('Import').click();
    await expect.poll(blanks).toEqual([20, 22, 23]);
  });
});

test('a survey without first breaks says so, and a later solve puts Resume away', async ({ page, service, folder }) => {
  const { opened } = await makeSurvey(folder, 'flat', { shots: 12, channels: 24, samples: 151 });
  const path = join(folder, 'muted.eomap');
  const project = await Project.create(path, opened, {});
  project.unfinished.save(undefined, { parent: 0, parameters: {} }, { stages: [] } as unknown as Checkpoint, 1);
  project.close();
  await service.call('openProject', { path });
  await page.goto(service.url);
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const view = await showView(page, 'Near surface');
  await button('Pick first breaks').click();
  await expect(view).toContainText('These may not be first breaks');

  await expect(button('Resume')).toBeVisible();
  await page.getByLabel('Find').selectOption('residual');
  await page.getByLabel('Method').selectOption('eomap');
  await button('Solve').click();
  await expect(page.getByRole('option', { name: /^1 EOMAP, residual statics/ })).toBeVisible();
  await expect(button('Solve')).toBeEnabled();
  await expect(button('Resume')).toHaveCount(0);
});

test('a guide and a refractor are drawn, and a tomographic model is fitted, moved and exported', async ({
  page,
  service,
  folder,
}) => {
  await createProject(service, (await makeSurvey(folder, 'raw', { ...SIZE, shots: 12, graded: true })).path);
  await page.goto(service.url);
  const view = await showView(page, 'Near surface');
  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const field = (label: string) => view.getByRole('complementary', { name: 'Fit' }).getByLabel(label, { exact: true });

  await button(/Draw a guide/).click();
  await page.mouse.click(...placeIn(await plotOf(view, /^Shot /), 0.99, 0.3 / RECORD));
  await button('Pick along guide').click();
  const cloud = page.getByRole('img', { name: 'Time against offset (ms)' });
  await expect(cloud.locator('canvas')).toBeVisible();
  const { x, y, width, height } = (await cloud.boundingBox())!;
  await page.keyboard.down('Shift');
  await drag(page, [x + 0.75 * width, y + height / 2], [x + 0.9 * width, y + height / 2]);
  await page.keyboard.up('Shift');
  await view.getByRole('radio', { name: 'Model' }).click();
  await expect(field('Refractor offsets')).toHaveValue(/^1\d\d(\.\d)?-3\d\d(\.\d)?$/);

  await field('Refractor offsets').fill('');
  await page.keyboard.press('Enter');
  await field('Model').selectOption('tomography');
  await button('Fit').click();
  await expect(view).toContainText('Tomography gives');
  await view.getByRole('slider').press('Home');
  await expect(field('Base')).not.toHaveValue('');
  await button('Export model').click();
  await pickPath(page, join(folder, 'model.vtk'));
  await expect(page.getByText(/Saved .*model\.vtk/)).toBeVisible();
  expect(readFileSync(join(folder, 'model.vtk'), 'utf8')).toContain('SCALARS rays');
});
