import type { Locator, Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extent, mean, rms } from '../../core/base/numbers.ts';
import { withPart } from '../../core/survey/corrections.ts';
import { bySide } from '../../core/survey/survey.ts';
import { MARGINS } from '../../renderer/seismic/frame.ts';
import { makeSurvey } from '../support/surveys.ts';
import { openWithTruth } from '../support/view-project.ts';
import { expect, showView, test } from './support/fixtures.ts';
import { pictureOf, pixelsIn } from './support/pixels.ts';
import { correlation, drag, openSynthetic, placeIn, plotOf, thumbnail } from './support/seismic.ts';

test.use({ viewport: { width: 1280, height: 720 } });

const CHANNELS = 24;
const SIZE = { shots: 12, channels: CHANNELS, signalToNoise: 20 };

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const iterations = (page: Page) => page.getByRole('listbox', { name: 'Iterations' }).getByRole('option');
const inkOf = async (plot: Locator, colour: string) => pixelsIn(plot.page(), await pictureOf(plot), colour);

test('a gather is flattened, plotted and edited trace by trace', async ({ page, service, folder }) => {
  const { survey, truth } = await openSynthetic(page, service, folder, 'flat', SIZE);
  const view = await showView(page, 'Gathers');
  const traces = async () => thumbnail(await plotOf(view, 'Corrected'), CHANNELS);
  const recorded = await traces();
  const { headers, records, channels } = await service.call('gather', {
    choice: { kind: 'source', key: 6 },
    iterations: [1],
  });
  const staticOf = (row: number) =>
    1000 * (truth.statics.source[6] + truth.statics.receiver[headers.stations.receiver[row]]);

  await test.step('traces are not blended, and the readout names them', async () => {
    const plot = await plotOf(view, 'Corrected');
    const thirds = thumbnail(plot, 3 * CHANNELS);
    expect(thirds[15]).toEqual(thirds[17]);
    await page.mouse.move(...placeIn(plot, 5.5 / CHANNELS, 0.5));
    await expect(view.getByRole('status').last()).toContainText(
      `record ${records[5]} ch ${channels[5]} · static ${staticOf(5).toFixed(1).replace('-', '−')} ms`,
    );
  });

  await test.step('NMO flattens reflections, and LMO shifts each trace by its offset', async () => {
    const flatness = (gather: number[][]) => correlation(gather[0].slice(90), gather[11].slice(90));
    await button(page, 'NMO').click();
    await expect(view.getByRole('heading', { level: 2 })).toContainText('after NMO');
    expect(flatness(await traces())).toBeGreaterThan(Math.max(0.6, flatness(recorded) + 0.3));
    await button(page, 'LMO').click();
    await view.getByLabel('LMO velocity').fill('1000');
    await page.keyboard.press('Enter');
    await expect(view.getByRole('heading', { level: 2 })).toContainText('over 1000 m/s');
    // The axis starts 38 samples early, and a row of the thumbnail is a sample.
    const rows = Math.round(Math.abs(headers.offsets[0]) / 1000 / survey.time.interval) - 38;
    expect(correlation((await traces())[0].slice(40, 190), recorded[0].slice(40 + rows, 190 + rows))).toBeGreaterThan(
      0.7,
    );
    await button(page, 'LMO').click();
  });

  await test.step('the static is plotted above the traces, and their spectrum below', async () => {
    await button(page, 'Plots').click();
    await page.getByLabel('Above the traces').selectOption('Total static');
    await page.getByLabel('Amplitude spectrum', { exact: true }).check();
    await page.keyboard.press('Escape');
    const strip = view.getByRole('img', { name: 'Total static (ms)' }).last();
    await expect(strip).toBeVisible();
    const ink = (await inkOf(strip, 'accent')).filter(({ y }) => y > 15);
    const [left, right] = [MARGINS.left, (await strip.boundingBox())!.width - MARGINS.right];
    const heights = recorded.map((_, row) =>
      mean(ink.filter(({ x }) => Math.abs(x - left - ((row + 0.5) * (right - left)) / CHANNELS) < 3).map(({ y }) => y)),
    );
    expect(
      correlation(
        heights,
        recorded.map((_, row) => staticOf(row)),
      ),
    ).toBeLessThan(-0.95);
    const spectrum = view.getByRole('img', { name: 'Amplitude spectrum (dB)' });
    const [zero, nyquist] = [46, (await spectrum.boundingBox())!.width - 20];
    const curve = (await inkOf(spectrum, 'accent')).filter(({ x }) => x > zero);
    expect(Math.abs((125 * (curve[0].x - zero)) / (nyquist - zero) - 30)).toBeLessThan(12);
  });

  await test.step('a killed and a flipped trace are one iteration, with undo and redo', async () => {
    const [before, plot] = [await traces(), await plotOf(view, 'Corrected')];
    await page.mouse.click(...placeIn(plot, 3.5 / CHANNELS, 0.5));
    await button(page, 'Kill trace').click();
    await expect(button(page, 'Restore trace')).toBeVisible();
    await page.mouse.click(...placeIn(plot, 8.5 / CHANNELS, 0.5));
    await page.keyboard.press('r');
    await expect(iterations(page).last()).toHaveAccessibleName('2 2 edits: kill, flip');
    const polarityAt = async (row: number) => correlation((await traces())[row], before[row]) || 0;
    await expect.poll(() => polarityAt(8)).toBeLessThan(-0.95);
    expect(await polarityAt(3)).toBe(0);
    await page.keyboard.press('Control+z');
    await expect.poll(() => polarityAt(8)).toBeGreaterThan(0.95);
    await page.keyboard.press('Control+z');
    await expect(iterations(page)).toHaveCount(2);
    await page.keyboard.press('Control+Shift+z');
    await expect(iterations(page).last()).toHaveAccessibleName(`2 Kill trace ${headers.traces[3] + 1}`);
    await service.call('exportIteration', { id: 2, format: 'segy', path: join(folder, 'out.sgy') });
    const start = 3600 + headers.traces[3] * (240 + 4 * survey.time.samples);
    const trace = readFileSync(join(folder, 'out.sgy')).subarray(start, start + 240 + 4 * survey.time.samples);
    expect([trace.readInt16BE(28), rms(recorded[0].map((_, k) => trace.readFloatBE(240 + 4 * k)))]).toEqual([2, 0]);
  });
});

test('residuals are read under a datum static, edited by range, and kept under new bins', async ({
  page,
  service,
  folder,
}) => {
  const made = await makeSurvey(folder, 'flat', { ...SIZE, samples: 151, statics: 0.003 });
  const datum = bySide((side) => made.survey.stations[side].along.map((metres) => -0.06 - 2e-5 * metres));
  const truth = { ...withPart(made.truth, 'datum', datum), level: { elevation: -100, replacementVelocity: 2400 } };
  await openWithTruth(service, { ...made, truth });
  await page.goto(service.url);
  const view = await showView(page, 'Statics');
  const residuals = view.getByRole('img', { name: 'Receiver residual statics (ms)' });
  const edited = async () => (await service.call('iteration', { id: 2 })).corrections;

  await test.step('the residual fills its own plot, and the parts have theirs', async () => {
    await expect(view).toContainText('Datum: flat, at -100 m  ·  Replacement velocity: 2400 m/s');
    await expect(view.getByRole('row').first()).toContainText('TotalDatumResidual');
    const [top, bottom] = extent((await inkOf(residuals, 'receiver')).map(({ y }) => y));
    expect((bottom - top) / (await residuals.boundingBox())!.height).toBeGreaterThan(0.6);
    const parts = view.getByRole('img', { name: 'Receiver parts (ms)' });
    const levelOf = async (colour: string) => mean((await inkOf(parts, colour)).map(({ y }) => y));
    expect((await levelOf('good')) - (await levelOf('accent'))).toBeGreaterThan(40);
    await expect(iterations(page).last()).toContainText(/×1\.\d\d/);
  });

  await test.step('a dragged range on the axis of stations is zeroed in its residual alone', async () => {
    await view.getByRole('radio', { name: 'Station', exact: true }).click();
    const { x, y, width } = (await residuals.boundingBox())!;
    await page.keyboard.down('Shift');
    await drag(page, [x + 0.4 * width, y + 30], [x + 0.6 * width, y + 30]);
    await page.keyboard.up('Shift');
    const count = parseInt(
      await page.getByRole('region', { name: 'Selected stations' }).getByRole('heading').innerText(),
    );
    await button(page, 'Zero').click();
    await expect(iterations(page)).toHaveCount(3);
    const zeroed = (await edited()).statics.receiver.filter(
      (seconds, k) => Math.abs(seconds - datum.receiver[k]) < 2e-6,
    );
    expect(zeroed.length).toBe(count);
    expect(count / datum.receiver.length).toBeCloseTo(0.22, 1);
  });

  await test.step('typed ranges are interpolated, smoothed and excluded in the same iteration', async () => {
    for (const [k, [range, action]] of [
      ['R 3-5', 'Interpolate'],
      ['R 8-12', 'Smooth'],
      ['S 2, 4', 'Exclude'],
    ].entries()) {
      await page.getByLabel('Find a station').fill(range);
      await page.keyboard.press('Enter');
      await button(page, action).click();
      await expect(iterations(page).last()).toContainText(`${k + 2} edits`);
    }
    const {
      statics: { receiver },
      polarity,
    } = await edited();
    expect(receiver[3]).toBeCloseTo((receiver[1] + receiver[5]) / 2, 5);
    const roughness = (values: Float64Array) => rms(values.slice(8, 12).map((value, k) => value - values[7 + k]));
    expect(roughness(receiver)).toBeLessThan(0.4 * roughness(truth.statics.receiver));
    expect([...polarity.source.subarray(0, 5)]).toEqual([1, 0, 1, 0, 1]);
  });

  await test.step('the comparison has room beside a gather', async () => {
    const other = await showView(page, 'Iterations');
    await other.getByRole('radio', { name: 'Compare statics' }).click();
    await page.getByLabel('Beside it').selectOption('gathers');
    await expect
      .poll(
        async () =>
          extent((await inkOf(other.getByRole('img', { name: /^Receivers, after/ }), 'receiver')).map(({ x }) => x))[1],
      )
      .toBeGreaterThan(220);
    await button(page, 'Close the side view').click();
  });

  await test.step('the stacking chart is a band, without the excluded shots', async () => {
    const survey = await showView(page, 'Survey');
    expect((await survey.getByRole('img', { name: /^Stations/ }).boundingBox())!.height).toBeLessThan(130);
    await survey.getByRole('radio', { name: 'Stacking chart' }).click();
    const chart = survey.getByRole('img', { name: /^Stacking chart/ });
    await expect(chart).toBeVisible();
    const { width, height, data } = await pictureOf(chart);
    const coloured = (shot: number) => {
      const row = Math.round(height - 46 - ((shot + 0.5) * (height - 62)) / 12);
      return [...Array(width - 60).keys()].filter(
        (x) => extent(data.subarray(4 * (row * width + x), 4 * (row * width + x) + 3))[1] > 90 && x > 62,
      );
    };
    expect(coloured(1)).toEqual([]);
    expect(coloured(11)[0] - coloured(0)[0]).toBeGreaterThan(0.3 * width);
  });

  await test.step('other bins keep the statics, and notices stay with their project', async () => {
    const before = await edited();

    await page.getByLabel('Static', { exact: true }).fill('9000');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('log')).toContainText('record length');
    await button(page, 'Change geometry…').click();
    await page.getByLabel('CMP spacing').fill('50');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toContainText('of 50 m');
    await button(page, 'Change').click();
    await expect(page).toHaveTitle(/-2 – /);
    await expect(page.getByRole('log')).toBeEmpty();
    expect((await service.call('binGrid', {})).columnSpacing).toBe(50);
    expect(await edited()).toEqual(before);
  });
});
