// Rebuilds the pictures of the window in the README and the guide, by following the guide on its synthetic lines.
import { chromium, expect, type Locator, type Page } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import { launchOptions } from './support/browser.ts';
import { pickPath, showView } from './support/fixtures.ts';
import { decodePng, type Picture } from './support/pixels.ts';
import { plotOf } from './support/seismic.ts';
import { startService } from './support/service.ts';

const ROOT = join(import.meta.dirname, '../..');
const WINDOW = { width: 1500, height: 860 };
const WIDE_WINDOW = { width: 1800, height: 940 };
const PANEL = { width: 500, height: 480 };
const TIMEOUT = 180_000;

/** The 256 commonest colours, at 16 levels of red, green and blue, and the nearest of them for each pixel. */
function quantised({ width, height, data }: Picture): { palette: number[][]; indices: Uint8Array } {
  const cellOf = (at: number): number => ((data[at] >> 4) << 8) | ((data[at + 1] >> 4) << 4) | (data[at + 2] >> 4);
  const cells = Array.from({ length: 4096 }, () => ({ count: 0, colour: [0, 0, 0] }));
  for (let at = 0; at < data.length; at += 4) {
    const cell = cells[cellOf(at)];
    cell.count++;
    for (const k of [0, 1, 2]) cell.colour[k] += (data[at + k] - cell.colour[k]) / cell.count;
  }
  const commonest = cells.toSorted((a, b) => b.count - a.count).slice(0, 256);
  const palette = commonest.map(({ colour }) => colour.map(Math.round));
  const nearest = cells.map(({ colour }) => {
    const distances = palette.map((entry) => Math.hypot(...entry.map((level, k) => level - colour[k])));
    return distances.indexOf(Math.min(...distances));
  });
  return { palette, indices: new Uint8Array(width * height).map((_, pixel) => nearest[cellOf(4 * pixel)]) };
}

/** A PNG with a palette, which is about a third the size of the browser's own. */
function palettePng(picture: Picture): Buffer {
  const { width, height } = picture;
  const { palette, indices } = quantised(picture);
  const word = (value: number): Buffer => Buffer.from(Uint32Array.of(value).buffer).swap32();
  const chunk = (type: string, ...parts: Uint8Array[]): Buffer => {
    const body = Buffer.concat([Buffer.from(type), ...parts]);
    return Buffer.concat([word(body.length - type.length), body, word(crc32(body))]);
  };
  // Each row starts with its filter, which is 0 for none.
  const rows = new Uint8Array((width + 1) * height);
  for (let y = 0; y < height; y++) rows.set(indices.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', word(width), word(height), Uint8Array.of(8, 3, 0, 0, 0)),
    chunk('PLTE', Uint8Array.from(palette.flat())),
    chunk('IDAT', deflateSync(rows, { level: 9 })),
    chunk('IEND'),
  ]);
}

/** Waits until nothing is being computed, and two pictures in a row are the same. */
async function settled(page: Page, subject: Page | Locator = page): Promise<Buffer> {
  await page.mouse.move(0, 0);
  for (let last: Buffer | undefined; ;) {
    await expect(page.locator('.spinner, [aria-busy=true]')).toHaveCount(0, { timeout: TIMEOUT });
    const next = await subject.screenshot({ style: '[role=log] { display: none }' });
    if (last?.equals(next)) return next;
    last = next;
  }
}

async function save(page: Page, name: string, subject?: Locator): Promise<void> {
  const path = join(ROOT, 'docs/images', `${name}.png`);
  writeFileSync(path, palettePng(await decodePng(page, await settled(page, subject))));
  console.log(`Wrote ${path}`);
}

/** One seismic panel with its axes, redrawn at the size of a panel of the README's picture. */
async function panelOf(view: Locator, title: string): Promise<Buffer> {
  await plotOf(view, title);
  const canvas = view.getByRole('img', { name: title, exact: true });
  const frame = canvas.locator('..');
  const size = `width: ${PANEL.width}px; height: ${PANEL.height}px`;
  await frame.evaluate(
    (element, style) => element.setAttribute('style', style),
    `position: fixed; z-index: 99; left: 40px; top: 40px; background: var(--background); ${size}`,
  );
  await plotOf(view, title);
  const png = await settled(view.page(), canvas);
  await frame.evaluate((element) => element.removeAttribute('style'));
  return png;
}

async function saveSideBySide(page: Page, name: string, panels: Record<string, Buffer>): Promise<void> {
  const figures = Object.entries(panels).map(
    ([title, png]) => `<div><p>${title}</p><img src="data:image/png;base64,${png.toString('base64')}"></div>`,
  );
  await page.setContent(`<style>
    main { display: flex; width: max-content; padding: 0 12px 8px 0; background: #14171c; color: #eee }
    p { margin: 12px 0 4px 48px; font: 600 20px sans-serif; text-align: center }
  </style><main>${figures.join('')}</main>`);
  await save(page, name, page.getByRole('main'));
}

const folder = mkdtempSync(join(tmpdir(), 'eomap-'));
const eomap = (command: string): Buffer =>
  execFileSync(process.execPath, [join(ROOT, 'cli/eomap.js'), ...command.split(' ')], { cwd: folder });
eomap('synth --preset raw --reversed 1 --out line.sgy');
eomap('synth --preset raw --graded --out graded.sgy');
eomap('solve graded.sgy --near-surface tomography --no-residual --project graded.eomap');

const service = await startService(folder);
const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage({ viewport: WINDOW, colorScheme: 'dark' });
  page.setDefaultTimeout(TIMEOUT);
  const button = (name: string | RegExp): Locator => page.getByRole('button', { name, exact: true });
  const choose = (name: string): Promise<void> => page.getByRole('radio', { name, exact: true }).click();
  // The list of iterations fills in their stack powers one by one.
  const iterationsListed = (count: number): Promise<void> =>
    expect(page.getByRole('option').filter({ hasText: '×' })).toHaveCount(count, { timeout: TIMEOUT });

  await page.goto(service.url);
  await button('Open').click();
  await pickPath(page, join(folder, 'line.sgy'));
  await expect(button('Import')).toBeEnabled({ timeout: TIMEOUT });
  await save(page, 'import');
  await button('Import').click();
  await button('Solve').click();
  await iterationsListed(3);

  let view = await showView(page, 'Near surface');
  await page.getByRole('img', { name: 'Time against offset (ms)' }).waitFor();
  await button('LMO').click();
  await plotOf(view, /^Shot /);
  await save(page, 'first-breaks');
  await choose('Model');
  await page.getByRole('img', { name: 'Velocity (m/s)' }).waitFor();
  await save(page, 'layers');

  view = await showView(page, 'Processing');
  await plotOf(view, 'Stack');
  await save(page, 'processing');

  await showView(page, 'Statics');
  await page.keyboard.press('ControlOrMeta+e');
  await save(page, 'export', page.getByRole('dialog'));
  await page.keyboard.press('Escape');

  await page.getByRole('row', { name: /reversed/i }).click();
  await plotOf(page.getByRole('main'), 'Corrected');
  await save(page, 'statics');
  await button('Flip').click();
  await iterationsListed(4);
  await button('Solve').click();
  await iterationsListed(5);
  await button('Select no station').click();

  view = await showView(page, 'Gathers');
  await choose('Shot');
  const record = await panelOf(view, 'Input');

  await showView(page, 'Velocity');
  await plotOf(page.getByRole('main'), /NMO/);
  await save(page, 'velocity');

  view = await showView(page, 'Stacks');
  await plotOf(view, 'After');
  await save(page, 'stacks');
  const stack = await panelOf(view, 'After');

  view = await showView(page, 'Imaging');
  await button('Run').click();
  const image = await panelOf(view, 'Time migration');
  await view.getByLabel('Keep gathers').check();
  await button('Run').click();
  await plotOf(view, 'CSP gathers');
  await save(page, 'imaging');

  await page.setViewportSize(WIDE_WINDOW);
  await showView(page, '3D');
  await page.getByLabel('Beside it').selectOption('stacks');
  await plotOf(page.getByRole('main'), 'After');
  await page.getByRole('img', { name: 'Prestack volume' }).waitFor();
  await save(page, 'window');
  await page.getByLabel('Beside it').selectOption({ index: 0 });
  await page.setViewportSize(WINDOW);

  await service.call('openProject', { path: join(folder, 'graded.eomap') });
  await page.reload();
  await iterationsListed(2);
  view = await showView(page, 'Near surface');
  await choose('Model');
  await view.getByRole('slider').waitFor();
  await save(page, 'tomography');

  await saveSideBySide(await browser.newPage({ viewport: WIDE_WINDOW }), 'raw-to-image', {
    'Raw shot record': record,
    'Stack after the solve': stack,
    'Migrated image': image,
  });
} finally {
  await browser.close();
  await service.stop();
  rmSync(folder, { recursive: true, force: true });
}
