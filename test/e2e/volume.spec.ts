import type { Locator, Page } from '@playwright/test';
import { join } from 'node:path';
import { extent, mean } from '../../core/base/numbers.ts';
import { makeSurvey } from '../support/surveys.ts';
import { createProject, expect, savedPicture, showView, test } from './support/fixtures.ts';
import { pictureOf, pixelsIn } from './support/pixels.ts';
import { correlation, drag, openSynthetic, placeIn, plotOf } from './support/seismic.ts';

// WebGL is drawn in software here, at a cost that follows the pixels.
test.use({ viewport: { width: 1000, height: 640 } });

const sceneOf = (view: Locator) => view.getByRole('img', { name: /Prestack volume|Stacked cube/ });

/** The scene's pixels by their look, each as its place on the page. */
function lookAt(view: Locator) {
  return sceneOf(view).evaluate(async (canvas: HTMLCanvasElement) => {
    await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
    const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')!;
    context.drawImage(canvas, 0, 0);
    const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
    const { left, top } = canvas.getBoundingClientRect();
    const placesOf = (test: (red: number, green: number, blue: number) => boolean) => {
      const found = [];
      for (let k = 0; k < data.length / 4; k++) if (test(data[4 * k], data[4 * k + 1], data[4 * k + 2])) found.push(k);
      const middle = found[found.length >> 1];
      return {
        count: found.length,
        middle: [left + (middle % canvas.width), top + Math.floor(middle / canvas.width)] as [number, number],
      };
    };
    return {
      grey: placesOf((red, green, blue) => red === green && green === blue && red > 40),
      red: placesOf((red, green, blue) => red > 1.8 * green && red > 1.5 * blue && red > 90),
      blue: placesOf((red, green, blue) => blue > 1.8 * red && blue > 1.2 * green && blue > 90),
      green: placesOf((red, green, blue) => green > 1.05 * red && green > 1.3 * blue && red > 1.1 * blue && green > 60),
      yellow: placesOf((red, green, blue) => red > 200 && green > 180 && blue < 130),
      greens: new Uint8Array(data.length / 4).map((_, k) => data[4 * k + 1]),
    };
  });
}

type Look = Awaited<ReturnType<typeof lookAt>>;

/** The share of the pixels that have changed since `before`. */
async function changeSince(view: Locator, before: Look) {
  const { greens } = await lookAt(view);
  return mean(greens.map((green, k) => Number(Math.abs(green - before.greens[k]) > 20)));
}

async function showVolume(page: Page) {
  const view = await showView(page, '3D');
  await expect
    .poll(async () => Math.min(...(await lookAt(view).then(({ grey, red }) => [grey.count / 10_000, red.count / 20]))))
    .toBeGreaterThan(1);
  return view;
}

test('a line is sliced in 3D, and survives a lost context', async ({ page, service, folder }) => {
  await openSynthetic(page, service, folder, 'flat', { shots: 20, channels: 32, signalToNoise: 8 });
  const view = await showVolume(page);
  const first = await lookAt(view);
  expect(first.blue.count).toBeGreaterThan(20);

  await test.step('the input differs from the corrected traces', async () => {
    await page.keyboard.press('f');
    await expect.poll(() => changeSince(view, first)).toBeGreaterThan(0.02);
    await page.keyboard.press('f');
    await expect.poll(() => changeSince(view, first)).toBe(0);
  });

  await test.step('a lost context is reported, and the same picture comes back', async () => {
    await sceneOf(view).evaluate((canvas: HTMLCanvasElement) =>
      canvas.getContext('webgl2')!.getExtension('WEBGL_lose_context')!.loseContext(),
    );
    await expect(page.getByText('The graphics driver dropped the 3D view')).toBeVisible();
    await expect.poll(() => changeSince(view, first)).toBe(0);
  });

  await test.step('the saved picture holds the scene', async () => {
    const { data } = await savedPicture(page, join(folder, 'volume.png'));
    const greys = data.filter((red, at) => at % 4 === 0 && red > 40 && red === data[at + 1] && red === data[at + 2]);
    expect(greys.length / first.grey.count).toBeCloseTo(1, 1);
  });

  const box = (await sceneOf(view).boundingBox())!;
  const onOffsetSlice = [box.x + 0.58 * box.width, box.y + 0.52 * box.height] as const;
  await test.step('dragging the offset slice changes its offset', async () => {
    const offsetAt = async (x: number, y: number) => {
      await page.mouse.move(x, y);
      await expect(view.getByRole('status')).toContainText('Offset');
      return Number(/Offset (\S+) m/.exec((await view.getByRole('status').innerText()).replace('−', '-'))![1]);
    };
    expect(Math.abs(await offsetAt(...onOffsetSlice))).toBeLessThan(60);
    await drag(page, onOffsetSlice, [onOffsetSlice[0] + 25, onOffsetSlice[1] - 20]);
    await expect.poll(() => offsetAt(...onOffsetSlice)).toBeLessThan(-90);
    expect(await changeSince(view, first)).toBeGreaterThan(0.02);
  });

  await test.step('a click places a Cheops pyramid, and the volume fills the cube', async () => {
    await view.getByRole('button', { name: 'Cheops' }).click();
    await page.mouse.click(...onOffsetSlice);
    await expect(view.getByRole('heading')).toContainText('scatterpoint at');
    await expect.poll(async () => (await lookAt(view)).yellow.count).toBeGreaterThan(first.yellow.count + 50);
    await view.getByRole('button', { name: 'Cheops' }).click();
    const sliced = await lookAt(view);
    await view.getByRole('button', { name: 'Volume' }).click();
    await expect.poll(() => changeSince(view, sliced)).toBeGreaterThan(0.02);
    await view.getByRole('button', { name: 'Volume' }).click();
  });

  await test.step('a click on a red bar opens a station with a positive static', async () => {
    await page.mouse.move(...(await lookAt(view)).red.middle);
    await expect(view.getByRole('status')).toHaveText(/^(Source|Receiver) \d+ +· +\d+\.\d+ ms$/);
    const [side, id] = (await view.getByRole('status').innerText()).split(' ');
    await page.mouse.down();
    await page.mouse.up();
    const gather = page.getByRole('region', { name: 'Gathers view' }).getByRole('heading', { level: 2 });
    await expect(gather).toContainText(`${side === 'Source' ? 'Shot' : side} ${id} `);
  });
});

test('a 3D survey is cut every way, and its views follow the base map', async ({ page, service, folder }) => {
  const { survey } = await openSynthetic(page, service, folder, '3d', { shots: 36, channels: 64, samples: 126 });
  const { columns, rows } = survey.bins;
  const map = page.getByRole('img', { name: 'Base map' });
  const inkOnMap = async (colour: string) => pixelsIn(page, await pictureOf(map), colour);

  await test.step('a click on the base map moves the shot and its live spread', async () => {
    const heading = (await showView(page, 'Gathers')).getByRole('heading', { level: 2 });
    const { width, height } = (await map.boundingBox())!;
    await map.click({ position: { x: 0.1 * width, y: 0.95 * height } });
    await expect(heading).toContainText('Shot 1 ');
    const eastOfSpread = async () => mean((await inkOnMap('receiver')).map(({ x }) => x));
    const west = await eastOfSpread();
    await map.click({ position: { x: 0.9 * width, y: 0.05 * height } });
    await expect(heading).toContainText(`Shot ${survey.stations.source.count} `);
    expect(await eastOfSpread()).toBeGreaterThan(west + 10);
  });

  await test.step('a time slice shows the samples of the cube, and a click on it moves the line', async () => {
    const stacks = await showView(page, 'Stacks');
    await stacks.getByRole('radio', { name: 'Time slice' }).click();
    await stacks.getByLabel('Go to time').fill('296');
    await page.keyboard.press('Enter');
    await stacks.getByRole('button', { name: 'Next time' }).click();
    await expect(stacks.getByRole('heading', { level: 2 })).toContainText('Time slice at 300 ms');
    const whole = await plotOf(stacks, 'After');
    const side = Math.min(whole.width / columns, whole.height / rows);
    const plot = { ...whole, width: side * columns, height: side * rows };
    const { after } = await service.call('timeSlices', { before: 0, after: 1, time: 0.3 });
    const levels = Array.from(
      after,
      (_, bin) =>
        whole.levels[
          Math.floor((rows - 0.5 - Math.floor(bin / columns)) * side) * whole.width +
            Math.floor(((bin % columns) + 0.5) * side)
        ],
    );
    expect(correlation(levels, [...after])).toBeLessThan(-0.8);
    const lineHeight = async () => mean((await inkOnMap('selection')).map(({ y }) => y));
    const north = await lineHeight();
    await page.mouse.click(...placeIn(plot, 0.5, 1 - 9 / (rows - 1)));
    await stacks.getByRole('radio', { name: 'Line', exact: true }).click();
    await expect(stacks.getByRole('heading', { level: 2 })).toContainText('inline 10 ');
    expect(await lineHeight()).toBeGreaterThan(north + 20);
  });

  const view = await showVolume(page);
  await test.step('the stacked cube is cut there, before and after', async () => {
    await expect(view.getByRole('heading')).toContainText(/Stacked cube, after.*inline 10, time 300 ms/);
    const after = await lookAt(view);
    expect(Math.min(after.red.count, after.blue.count)).toBeGreaterThan(100);
    await view.getByRole('radio', { name: 'Before' }).click();
    await expect.poll(() => changeSince(view, after)).toBeGreaterThan(0.01);
    const before = await lookAt(view);
    const caption = await view.getByRole('heading').innerText();
    await drag(page, before.grey.middle, [before.grey.middle[0] + 30, before.grey.middle[1] + 30]);
    await expect(view.getByRole('heading')).not.toHaveText(caption);
    await expect.poll(() => changeSince(view, before)).toBeGreaterThan(0.01);
  });

  await test.step('the prestack volume follows inlines and crosslines', async () => {
    await view.getByRole('radio', { name: 'Prestack' }).click();
    await expect(view.getByRole('heading')).toContainText('Inline');
    const inline = await lookAt(view);
    await view.getByLabel('Direction').selectOption('crossline');
    await view.getByLabel('Go to crossline').fill('12');
    await page.keyboard.press('Enter');
    await expect(view.getByRole('heading')).toContainText('Crossline 12');
    await expect.poll(() => changeSince(view, inline)).toBeGreaterThan(0.05);
  });

  await test.step('a lasso selects the stations inside it', async () => {
    const receivers = (await showView(page, 'Statics')).getByRole('img', { name: /^Receiver.*statics/ });
    const { x, y, width, height } = (await receivers.boundingBox())!;
    await page.keyboard.down('Shift');
    await page.mouse.move(x + 2, y + 2);
    await page.mouse.down();
    for (const [across, down] of [
      [width / 2 + 4, 2],
      [width / 2 + 4, height - 2],
      [2, height - 2],
    ])
      await page.mouse.move(x + across, y + down);
    await page.mouse.up();
    await page.keyboard.up('Shift');
    await page.getByRole('button', { name: 'Exclude' }).click();
    await expect(page.getByRole('button', { name: 'Include' })).toBeVisible();
    const { polarity } = (await service.call('iteration', { id: 2 })).corrections;
    const eastings = survey.stations.receiver.x;
    const [excluded, kept] = [0, 1].map((factor) => eastings.filter((_, k) => polarity.receiver[k] === factor));
    expect(extent(excluded)[1]).toBeLessThan(extent(kept)[0]);
    expect(excluded.length / eastings.length).toBeCloseTo(0.5, 1);
  });

  await test.step('offsets and azimuths are covered all round', async () => {
    const checks = await showView(page, 'Survey');
    await checks.getByRole('radio', { name: 'Offsets and azimuths' }).click();
    const chart = checks.getByRole('img', { name: 'Traces by azimuth' });
    const bars = async () => {
      const { width, height, data } = await pictureOf(chart);
      return (
        [...Array(width).keys()].filter((x) => data[4 * ((height - 38) * width + x) + 2] > 180).length / (width - 58)
      );
    };
    await expect.poll(bars).toBeGreaterThan(0.7);
  });
});

test('the near-surface model stands over the cube of a raw survey', async ({ page, service, folder }) => {
  await createProject(service, (await makeSurvey(folder, 'raw-3d', { shots: 16, channels: 64, samples: 126 })).path);
  await service.call('solveAll', { parent: 0, residual: false });
  await service.call('savePreferences', { view: 'volume' });
  await page.goto(service.url);
  const view = await showView(page, '3D');
  await view.getByRole('button', { name: 'Statics' }).click();
  await expect.poll(async () => (await lookAt(view)).green.count).toBeGreaterThan(2000);
  const { green, grey } = await lookAt(view);
  expect(green.middle[1]).toBeLessThan(grey.middle[1] - 40);
  await view.getByRole('button', { name: 'Near surface' }).click();
  await expect.poll(async () => (await lookAt(view)).green.count).toBe(0);
});
