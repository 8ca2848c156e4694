import type { Locator, Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extent, interpolate, mean, rms } from '../../core/base/numbers.ts';
import { velocityAt } from '../../core/moveout/velocity-field.ts';
import { expect, pickPath, savedPicture, showView, test } from './support/fixtures.ts';
import { pictureOf, pixelsIn } from './support/pixels.ts';
import {
  correlation,
  drag,
  likenessInPicture,
  openSynthetic,
  placeIn,
  plotOf,
  thumbnail,
  type Plot,
} from './support/seismic.ts';

const CHANNELS = 32;
const SIZE = { shots: 20, channels: CHANNELS, signalToNoise: 8 };

const likeness = (a: Plot, b: Plot) => correlation(thumbnail(a, CHANNELS).flat(), thumbnail(b, CHANNELS).flat());
const heading = (view: Locator) => view.getByRole('heading', { level: 2 });

/** How alike neighbouring parts of the picture are. */
function continuity(plot: Plot, columns: number) {
  const traces = thumbnail(plot, columns);
  return mean(traces.slice(1).map((trace, k) => correlation(trace, traces[k]) || 0));
}

async function changeDisplay(page: Page, change: () => Promise<void>) {
  await page.getByRole('button', { name: 'Display settings' }).click();
  await change();
  await page.keyboard.press('Escape');
}

test('gathers are drawn, stepped, flipped and muted', async ({ page, service, folder }) => {
  await openSynthetic(page, service, folder, 'flat', SIZE);
  const view = await showView(page, 'Gathers');
  await expect(heading(view)).toContainText('Shot 11');
  const [input, corrected] = [await plotOf(view, 'Input'), await plotOf(view, 'Corrected')];

  await test.step('the pixels are the samples, with peaks black', async () => {
    const { panes } = await service.call('gather', { choice: { kind: 'source', key: 10 }, iterations: [1] });
    const { samples } = panes[0].time;
    const trace = panes[0].samples.subarray(20 * samples, 21 * samples);
    const between = Array.from({ length: samples - 1 }, (_, k) => trace[k] + trace[k + 1]);
    expect(correlation(thumbnail(corrected, CHANNELS, samples - 1)[20], between)).toBeLessThan(-0.85);
  });

  await test.step('the saved picture holds both panes', async () => {
    const picture = await savedPicture(page, join(folder, 'gather.png'));
    for (const plot of [input, corrected]) expect(await likenessInPicture(view, plot, picture)).toBeGreaterThan(0.95);
  });

  await test.step('over flat layers, the next shot looks the same only when corrected', async () => {
    await page.keyboard.press('ArrowRight');
    await expect(heading(view)).toContainText('Shot 12');
    expect(likeness(await plotOf(view, 'Corrected'), corrected)).toBeGreaterThan(0.8);
    expect(likeness(await plotOf(view, 'Input'), input)).toBeLessThan(0.4);
    await page.keyboard.press('ArrowLeft');
    await expect(heading(view)).toContainText('Shot 11');
  });

  await test.step('zooming one pane zooms the other', async () => {
    await page.keyboard.down('Shift');
    await drag(page, placeIn(input, -0.02, 0.5), placeIn(input, 1.01, 1.005));
    await page.keyboard.up('Shift');
    const lowerHalf = thumbnail(corrected, CHANNELS, 200).flatMap((trace) => trace.slice(100));
    expect(correlation(thumbnail(await plotOf(view, 'Corrected'), CHANNELS, 100).flat(), lowerHalf)).toBeGreaterThan(
      0.9,
    );
    await page.mouse.move(...placeIn(input, 0.5, 0.5));
    await expect(view.getByRole('status').last()).toHaveText(/^7[45]\d ms .* S 11/);
    await view.getByRole('button', { name: 'Show all' }).first().click();
  });

  await test.step('F flips between before and after', async () => {
    await page.keyboard.press('f');
    expect(likeness(await plotOf(view, 'Input'), input)).toBeGreaterThan(0.97);
    await page.keyboard.press('f');
    expect(likeness(await plotOf(view, 'Corrected'), corrected)).toBeGreaterThan(0.97);
  });

  await test.step('polarity, wiggles and variable area', async () => {
    await changeDisplay(page, () => page.getByLabel('Reverse polarity').check());
    expect(likeness(await plotOf(view, 'Corrected'), corrected)).toBeLessThan(-0.97);
    const inkIn = async (style: string) => {
      await view.getByRole('radio', { name: style }).click();
      const { levels } = await plotOf(view, 'Corrected');
      return mean(levels) - extent(levels)[0];
    };
    const wiggles = await inkIn('Wiggle');
    expect(wiggles).toBeGreaterThan(3);
    expect(await inkIn('Area')).toBeGreaterThan(1.5 * wiggles);
    await changeDisplay(page, () => page.getByRole('button', { name: 'Reset display' }).click());
  });

  await test.step('a dragged mute and window reach the reference', async () => {
    await view.getByRole('button', { name: 'Reference' }).click();
    await view.getByRole('button', { name: 'Window' }).click();
    const reference = await plotOf(view, 'Reference');
    const activity = (plot: Plot, from: number, to: number) =>
      rms(thumbnail(plot, CHANNELS, 100).flatMap((trace) => trace.slice(from, to).map((level) => level - 127.5)));
    expect(Math.min(activity(reference, 20, 35), activity(reference, 78, 86))).toBeGreaterThan(5);
    expect(likeness(reference, corrected)).toBeGreaterThan(0.7);
    await drag(page, placeIn(reference, 18.5 / CHANNELS, 0), placeIn(reference, 18.5 / CHANNELS, 0.45));
    await drag(page, placeIn(reference, 0.3, 1), placeIn(reference, 0.3, 0.65));
    const changed = await plotOf(view, 'Reference');
    expect(Math.max(activity(changed, 20, 35), activity(changed, 78, 86))).toBeLessThan(2);
    expect(activity(changed, 52, 62)).toBeGreaterThan(5);
    await expect(view.getByRole('img', { name: 'CSP gather' })).toHaveCount(0);
    await page.getByLabel('Method').selectOption('eomap');
    expect(activity(await plotOf(view, 'CSP gather'), 20, 86)).toBeGreaterThan(5);
    await page.getByLabel('Method').selectOption('auto');
    await view.getByRole('button', { name: 'Reference' }).click();
    await view.getByRole('button', { name: 'Window' }).click();
  });

  await test.step('a click on a trace selects its receiver, and G opens it', async () => {
    const plot = await plotOf(view, 'Corrected');
    await page.mouse.click(...placeIn(plot, 4.5 / CHANNELS, 0.5));
    const marked = await pixelsIn(page, await pictureOf(view.getByRole('img', { name: 'Corrected' })), 'selection');
    expect(marked.length).toBeGreaterThan(50);
    await page.keyboard.press('g');
    await expect(heading(view)).toContainText('Receiver 25');
  });

  await test.step('the side gather that opened itself goes with its view', async () => {
    const statics = await showView(page, 'Statics');
    await statics.getByRole('row').nth(1).click();
    await expect(view).toBeVisible();
    await showView(page, 'Iterations');
    await expect(view).toBeHidden();
    await showView(page, 'Gathers');
  });

  for (const kind of ['CMP', 'Offset', 'CSP']) {
    await view.getByRole('radio', { name: kind, exact: true }).click();
    await expect(heading(view)).toContainText(kind);
    const [darkest, lightest] = extent((await plotOf(view, 'Corrected')).levels);
    expect(lightest - darkest).toBeGreaterThan(200);
  }
});

test('velocities are picked and saved, and stacks use them', async ({ page, service, folder }) => {
  const { velocity } = await openSynthetic(page, service, folder, 'flat', SIZE);
  const view = await showView(page, 'Velocity');
  const semblance = await plotOf(view, 'Semblance');
  const exported = async () => {
    const path = join(folder, `picks-${Date.now()}.csv`);
    await view.getByRole('button', { name: 'Export the picks' }).click();
    await pickPath(page, path);
    await expect(page.getByText(`Saved ${path}`)).toBeVisible();
    const rows = readFileSync(path, 'utf8')
      .split('\n')
      .filter((line) => /^\d/.test(line));
    return rows.map((row) => row.split(',').slice(2).map(Number));
  };

  expect(
    await likenessInPicture(view, semblance, await savedPicture(page, join(folder, 'velocity.png'))),
  ).toBeGreaterThan(0.9);

  await test.step('the brightest semblance lies at the true velocity, and a first click changes only its own time', async () => {
    const { levels, width, height } = semblance;
    const sums = thumbnail(semblance, width, height).map((column) => mean(column.slice(0.3 * height, 0.6 * height)));
    const place = placeIn(semblance, sums.indexOf(extent(sums)[1]) / width, 0.45);
    expect(extent(levels)[1]).toBeGreaterThan(200);
    const flat = continuity(await plotOf(view, 'After NMO'), 4);
    const { x, y } = await service.call('binGrid', {});
    const bin = x.length >> 1;
    const inUse = async () =>
      velocityAt((await service.call('velocitiesInUse', { iteration: 1 })).field, x[bin], y[bin], {
        start: 0,
        interval: 0.05,
        samples: 20,
      });
    const automatic = await inUse();
    await page.mouse.click(...place);
    await expect.poll(() => service.call('velocityPicks', {})).not.toEqual([]);
    const picked = await inUse();
    expect(Math.abs(picked[9] / interpolate(velocity[0].times, velocity[0].velocities, 0.45) - 1)).toBeLessThan(0.08);
    for (const k of [1, 18]) expect(picked[k] / automatic[k]).toBeCloseTo(1, 1);
    expect(picked[18] / picked[1]).toBeGreaterThan(1.1);

    await drag(page, place, placeIn(semblance, 0.02, 0.45));
    await expect.poll(async () => (await inUse())[9] / picked[9]).toBeLessThan(0.7);
    expect(continuity(await plotOf(view, 'After NMO'), 4)).toBeLessThan(flat - 0.05);
    await page.keyboard.press('Control+z');
    await expect.poll(inUse).toEqual(picked);
    await page.mouse.click(...place, { button: 'right' });
    await expect.poll(inUse).not.toEqual(picked);

    await view.getByLabel('Third pane').selectOption('stacks');
    const before = (await inUse())[12];
    await plotOf(view, 'After NMO');
    await page.mouse.click(...placeIn(await plotOf(view, 'Small stacks'), 0.7, 0.6));
    await expect.poll(async () => (await inUse())[12] / before).toBeCloseTo(1.1, 1);
    await view.getByRole('button', { name: 'Delete all picks' }).click();
    await expect(heading(view)).toContainText('no picks');
  });

  await test.step('a table is imported in the unit that is chosen for it', async () => {
    writeFileSync(join(folder, 'table.csv'), 'x_m,y_m,time_ms,velocity\n0,0,300,5000\n0,0,600,7000\n');
    await view.getByRole('button', { name: 'Import a velocity table' }).click();
    await pickPath(page, 'table.csv');
    await page.getByLabel('Velocity unit').selectOption('ft/s');
    await page.getByRole('button', { name: 'Import', exact: true }).click();
    await expect(heading(view)).toContainText('picks at 1 location');
    expect(await exported()).toEqual([
      [300, 1524],
      [600, 2133.6],
    ]);
    // The root of v^2 + 2 t v dv/dt reaches 3,123 m/s at 600 ms.
    await view.getByLabel('Third pane').selectOption('interval');
    await expect(view.getByRole('region', { name: 'Interval velocity' })).toContainText(/1524 to 31\d\d m\/s/);
    await view.getByRole('button', { name: 'Delete all picks' }).click();
  });

  await test.step('automatic picks save themselves', async () => {
    await expect(heading(view)).toContainText('no picks');
    await view.getByRole('button', { name: 'Pick here' }).click();
    await expect.poll(async () => (await service.call('velocityPicks', {})).at(-1)?.times.length).toBeGreaterThan(2);
    await page.reload();
    await expect(heading(view)).toContainText('picks at');
  });

  await test.step('a picked mute reaches the stack, which is exported with its fold', async () => {
    await view.getByRole('button', { name: 'Mute' }).click();
    const gather = await plotOf(view, 'After NMO');
    await page.mouse.click(...placeIn(gather, 0.001, 0.1));

    await expect.poll(async () => (await service.call('stackMute', {})).times[0]).toBeCloseTo(0.1, 2);
    const stacks = await showView(page, 'Stacks');
    await expect(heading(stacks)).toContainText('picked mute');
    const tops = thumbnail(await plotOf(stacks, 'After'), 20, 100).map((trace) => trace[8]);
    expect(extent(tops)[1] - extent(tops)[0]).toBeLessThan(2);
    const strip = await pixelsIn(page, await pictureOf(stacks.getByRole('img', { name: 'Fold' }).last()), 'accent');
    const [left, right] = extent(strip.map(({ x }) => x));
    const heightAt = (x: number) => mean(strip.filter((pixel) => Math.abs(pixel.x - x) < 5).map(({ y }) => y));
    expect(heightAt(left) - heightAt((left + right) / 2)).toBeGreaterThan(25);
    await stacks.getByRole('button', { name: 'Export the stack as SEG-Y' }).click();
    await pickPath(page, 'stack.sgy');
    await expect(page.getByRole('log')).toContainText('stacked traces');
    const { after } = await service.call('stackPair', { by: 'cmp', before: 0, after: 1 });
    expect(readFileSync(join(folder, 'stack.sgy')).readFloatBE(3600 + 50 * (240 + 4 * 251) + 240 + 4 * 200)).toBe(
      after.samples[50 * 251 + 200],
    );
    await service.call('saveStackMute', { offsets: [], times: [] });
    await page.getByRole('button', { name: 'Dismiss' }).click();
  });

  await test.step('a horizon that is picked on the stack goes into the next solve, and onto the gathers', async () => {
    const stacks = await showView(page, 'Stacks');
    const [picking, advanced] = [
      stacks.getByRole('button', { name: 'Horizon' }),
      page.getByRole('button', { name: 'Advanced' }),
    ];
    await advanced.click();
    await picking.click();
    const plot = await plotOf(stacks, 'After');
    const times = async () =>
      (await page.getByLabel('Horizon', { exact: true }).and(page.getByRole('textbox')).inputValue())
        .split(' ')
        .map((pick) => Math.round(Number(pick.split(',')[1]) / 50) * 50);
    const { columns } = await service.call('binGrid', {});
    const at = (bin: number, share: number) => placeIn(plot, (bin + 0.5) / columns, share);
    for (const [bin, share] of [
      [80, 0.5],
      [20, 0.4],
      [50, 0.7],
    ])
      await page.mouse.click(...at(bin, share));
    await expect.poll(times).toEqual([400, 700, 500]);
    await page.mouse.click(...at(50, 0.7), { button: 'right' });
    await drag(page, at(80, 0.5), at(80, 0.4));
    await expect.poll(times).toEqual([400, 400]);
    await picking.click();
    const gathers = await showView(page, 'Gathers');
    await page.getByLabel('Horizon window').fill('100');
    await page.keyboard.press('Enter');
    await gathers.getByRole('button', { name: 'Window' }).click();
    const pane = gathers.getByRole('img', { name: 'Corrected' });
    // Around the middle of the spread, the window's edges lie 50 ms above and below the horizon.
    const edges = async () => {
      const { width, height, data } = await pictureOf(pane);
      const isEdge = (x: number, y: number) => data[4 * (y * width + x) + 2] - data[4 * (y * width + x)] > 100;
      const rows = Array.from({ length: height }, (_, y) => y).filter(
        (y) =>
          y > 0.2 * height && y < 0.8 * height && [0.5, 0.52, 0.54, 0.56].some((x) => isEdge(Math.round(x * width), y)),
      );
      return (extent(rows)[1] - extent(rows)[0]) / (await plotOf(gathers, 'Corrected')).height;
    };
    await expect.poll(edges).toBeCloseTo(0.1, 1);
    await advanced.click();
  });

  await test.step('the stack after is continuous, and the stack before is not', async () => {
    const stacks = await showView(page, 'Stacks');
    await stacks.getByRole('radio', { name: 'Receiver' }).click();
    await expect(heading(stacks)).toHaveText(/Receiver stack.*saved velocities/);
    await stacks.getByRole('button', { name: 'Difference' }).click();
    const [before, after, change] = [
      await plotOf(stacks, 'Before'),
      await plotOf(stacks, 'After'),
      await plotOf(stacks, 'Difference'),
    ];
    expect(continuity(after, 70)).toBeGreaterThan(0.85);
    expect(continuity(before, 70)).toBeLessThan(0.55);
    const [a, b, c] = [after, before, change].map((plot) => thumbnail(plot, 70).flat());
    expect(
      correlation(
        c,
        a.map((level, k) => level - b[k]),
      ),
    ).toBeGreaterThan(0.9);
    expect(
      await likenessInPicture(stacks, after, await savedPicture(page, join(folder, 'stacks.png'))),
    ).toBeGreaterThan(0.95);
    await page.mouse.click(...placeIn(after, 30.5 / 70, 0.5));
    await expect(heading(page.getByRole('region', { name: 'Gathers view' }))).toContainText('Receiver 31');
  });
});
