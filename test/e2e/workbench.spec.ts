import type { Page } from '@playwright/test';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import Papa from 'papaparse';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { makeSurvey } from '../support/surveys.ts';
import { createProject, expect, pickPath, savedPicture, showView, test } from './support/fixtures.ts';
import { pictureOf, pixelsIn } from './support/pixels.ts';

async function exportAs(page: Page, format: string, path: string): Promise<void> {
  await page.keyboard.press('ControlOrMeta+e');
  await page.getByRole('radio', { name: format, exact: true }).check();
  await page.getByRole('button', { name: 'Export…' }).click();
  await pickPath(page, path);
  await expect(page.getByRole('log')).toContainText(`Wrote ${path}`);
}

function readStatics(path: string) {
  const rows = Papa.parse<Record<string, string>>(readFileSync(path, 'utf8'), {
    header: true,
    comments: '#',
    skipEmptyLines: true,
  }).data;
  const of = (kind: string) =>
    Float64Array.from(
      rows.filter((row) => row.kind === kind),
      (row) => Number(row.static_ms) / 1000,
    );
  return { source: of('source'), receiver: of('receiver') };
}

test('import, solve, compare, edit, export, close and reopen', async ({ page, service, folder }) => {
  const { path, survey, truth, opened } = await makeSurvey(folder, 'flat', { statics: 0.008 });
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const iterations = page.getByRole('listbox', { name: 'Iterations' }).getByRole('option');
  const profile = page.getByRole('img', { name: /^Receiver statics/ });
  /** The receivers' curve, as it is on the screen. */
  const curve = async () => pixelsIn(page, await pictureOf(profile), 'receiver');
  const curveHeight = async () => new Set((await curve()).map(({ y }) => y)).size;
  let station = -1;

  await test.step('import', async () => {
    await service.call('savePreferences', { view: 'velocity' });
    await page.goto(service.url);
    await button('Open').click();
    await page.getByRole('option', { name: basename(path) }).dblclick();
    await expect(page.getByRole('table', { name: 'Trace headers' }).getByRole('row')).toHaveCount(101);
    const map = page.getByRole('img', { name: 'Stations' });
    await expect
      .poll(async () => (await pixelsIn(page, await pictureOf(map), 'source')).length)
      .toBeGreaterThan(30 * 4);
    await button('Choose where to keep the project').click();
    await page.getByLabel('Folder name').fill(folder);
    await button('Open this folder').click();
    await page.getByLabel('Project file').fill('line');
    await button('Import').dblclick();
    await expect(iterations).toHaveCount(1);
    await expect(page.getByRole('log')).toBeEmpty();
    await expect(page.getByRole('tab', { selected: true })).toHaveText('Gathers');
    expect(existsSync(join(folder, 'line.eomap'))).toBe(true);
  });

  await test.step('solve', async () => {
    await showView(page, 'Statics');
    await expect.poll(async () => (await curve()).length).toBeGreaterThan(100);
    expect(await curveHeight()).toBeLessThan(7);
    await button('Advanced').click();
    await expect(page.getByLabel('Window end')).toHaveAttribute('placeholder', /^\d+$/);
    const largestStatic = page.getByLabel('Largest static', { exact: true });
    await largestStatic.fill('25 ms');
    await button('Solve').click();
    await expect(largestStatic).toBeFocused();
    await largestStatic.fill('25');
    await page.keyboard.press('ControlOrMeta+Enter');
    await expect(iterations).toHaveCount(2);
    await expect.poll(curveHeight).toBeGreaterThan(60);
    await exportAs(page, 'Statics table', join(folder, 'solved.csv'));
    expect(staticErrors(survey, readStatics(join(folder, 'solved.csv')), truth.statics).trace).toBeLessThan(1);
    await expect(page.getByRole('region', { name: 'Statics view' })).toContainText(
      /none of the \d+ stations is suspect/,
    );
  });

  await test.step('a click on the highest point of the curve selects the largest static, and opens its gather', async () => {
    const solved = readStatics(join(folder, 'solved.csv')).receiver;
    const [highest] = await curve();
    await profile.click({ position: highest });
    const panel = page.getByRole('region', { name: 'Selected station' });
    station = opened.details.receiver.ids.indexOf((await panel.getByRole('heading').innerText()).split(' ')[1]);
    expect(solved[station]).toBeGreaterThan(Math.max(...solved) - 0.0004);
    await expect(page.getByRole('region', { name: 'Gathers view' })).toContainText(
      `Receiver ${opened.details.receiver.ids[station]}`,
    );
    await expect
      .poll(async () => (await pixelsIn(page, await pictureOf(profile), 'selection')).length)
      .toBeGreaterThan(50);
  });

  await test.step('edit', async () => {
    await page.getByLabel('Static', { exact: true }).fill('-20,5');
    await page.keyboard.press('Enter');
    await expect(iterations.nth(2)).toHaveAttribute('aria-selected', 'true');
    await button('Close the side view').click();
  });

  await test.step('compare', async () => {
    const view = await showView(page, 'Iterations');
    await expect(view.getByRole('table', { name: 'Stages' })).toContainText(/Local planes.*Full band/);
    await view.getByLabel('Name').fill('<b>edited</b>');
    await view.getByLabel('Note').fill('One receiver by hand.');
    await button('Final').click();
    await view.getByRole('radio', { name: 'Compare statics' }).click();
    await view.getByLabel('Before', { exact: true }).selectOption('1');
    const change = 20.5 + 1000 * readStatics(join(folder, 'solved.csv')).receiver[station];
    const largest = (row: number) =>
      view
        .getByRole('table', { name: 'Difference' })
        .getByRole('row')
        .nth(row)
        .getByRole('cell')
        .last()
        .innerText()
        .then(Number);
    await expect.poll(() => largest(1)).toBe(0);
    expect(await largest(2)).toBeCloseTo(change, 1);
    await expect(view.getByRole('row', { name: /^Largest static/ })).toContainText('25 ms');
    await view.getByRole('radio', { name: 'Compare stacks' }).click();
    const greys = async () => new Set((await pictureOf(view.getByRole('img', { name: 'After' }))).data).size;
    await expect.poll(greys).toBeGreaterThan(200);
  });

  await test.step('export', async () => {
    await exportAs(page, 'Statics table', join(folder, 'edited.csv'));
    const [solved, edited] = ['solved.csv', 'edited.csv'].map((name) => readStatics(join(folder, name)));
    expect(edited).toEqual({ ...solved, receiver: solved.receiver.with(station, -0.0205) });

    await exportAs(page, 'Corrected SEG-Y', join(folder, 'corrected.sgy'));
    const trace = survey.stations.receiver.ofTrace.indexOf(station);
    const header = readFileSync(join(folder, 'corrected.sgy')).subarray(3600 + trace * (240 + 4 * survey.time.samples));
    const scalar = header.readInt16BE(214) || 1;
    expect(Math.abs(header.readInt16BE(100) * (scalar < 0 ? -1 / scalar : scalar) + 20.5)).toBeLessThanOrEqual(0.5);

    await exportAs(page, 'Report', join(folder, 'report.html'));
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('One receiver by hand.');

    await showView(page, 'Statics');
    await expect.poll(curveHeight).toBeGreaterThan(40);
    const picture = await savedPicture(page, join(folder, 'view.png'));
    expect(picture.width).toBeGreaterThan(1000);
    expect((await pixelsIn(page, picture, 'receiver')).length).toBeGreaterThan((await curve()).length);
  });

  await test.step('close and reopen', async () => {
    await button('Light theme').click();
    await page.getByRole('menuitem', { name: 'File' }).click();
    await page.getByRole('menuitem', { name: 'Close Project' }).click();
    await expect(button('Try the demo')).toBeVisible();
    await page.reload();
    await page.getByRole('region', { name: 'Recent projects' }).getByRole('button', { name: /^line/ }).click();
    await expect(iterations.nth(2)).toHaveAccessibleName('2 <b>edited</b>');
    await expect(iterations.nth(2)).toHaveAttribute('aria-selected', 'true');
    await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
    await expect.poll(curveHeight).toBeGreaterThan(40);
    await page.getByLabel('Find a station').fill(`r ${opened.details.receiver.ids[station]}`);
    await page.keyboard.press('Enter');
    await expect(page.getByLabel('Static', { exact: true })).toHaveValue('-20.5');
  });
});

test("a fault is told in the form's words, and a solve's parameters and files can be reused", async ({
  page,
  service,
  folder,
}) => {
  await createProject(service, (await makeSurvey(folder, 'flat', { shots: 12, channels: 24, samples: 151 })).path);
  const table = join(folder, 'line--velocity.csv');
  writeFileSync(table, 'x_m,y_m,time_ms,velocity\n0,0,100,1900\n0,0,600,2300\n');
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const field = (name: string) => page.getByRole('region', { name: 'Solve' }).getByLabel(name, { exact: true });
  await page.goto(service.url);
  await page.getByLabel('Method').selectOption('stack-power');
  await button('Advanced').click();
  await field('Window start').fill('5000');
  await button('Solve').click();
  await expect(page.getByRole('log')).toContainText('Change “Window start” or “Window end”.');

  await field('Window start').fill('50');
  await field('Velocity').fill(table);
  await page.keyboard.press('Enter');
  await field('Velocity unit').selectOption('m/s');
  await button('Solve').click();
  await expect(page.getByRole('option', { name: /^1 / })).toHaveAttribute('aria-selected', 'true');
  expect((await service.call('iteration', { id: 1 })).velocity?.[0].velocities).toEqual([1900, 2300]);

  await page.reload();
  await showView(page, 'Iterations');
  await button('Reuse parameters').click();
  await button('Advanced').click();
  await expect(field('Method')).toHaveValue('stack-power');
  await expect(field('Window start')).toHaveValue('50');
  await expect(field('Velocity')).toHaveValue(table);
  await expect(field('Velocity unit')).toHaveValue('m/s');
});
