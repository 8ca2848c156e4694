import type { Locator, Page } from '@playwright/test';
import { join } from 'node:path';
import { mean } from '../../core/base/numbers.ts';
import { expect, savedPicture, showView, test } from './support/fixtures.ts';
import { drag, openSynthetic } from './support/seismic.ts';

// WebGL is drawn in software here, at a cost that follows the pixels.
test.use({ viewport: { width: 1000, height: 640 } });

const sceneOf = (view: Locator) => view.getByRole('img', { name: 'Prestack volume' });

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

test('a 3D survey is shown along inlines and crosslines, under surfaces of statics', async ({
  page,
  service,
  folder,
}) => {
  await openSynthetic(page, service, folder, '3d', { shots: 36, channels: 64, samples: 126 });
  const view = await showVolume(page);
  const inline = await lookAt(view);
  expect(Math.min(inline.red.count, inline.blue.count)).toBeGreaterThan(300);
  await expect(view.getByRole('heading')).toContainText('Inline');
  await view.getByLabel('Direction').selectOption('crossline');
  await view.getByLabel('Go to crossline').fill('12');
  await page.keyboard.press('Enter');
  await expect(view.getByRole('heading')).toContainText('Crossline 12');
  await expect.poll(() => changeSince(view, inline)).toBeGreaterThan(0.05);
});
