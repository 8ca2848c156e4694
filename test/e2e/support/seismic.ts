import type { Locator, Page } from '@playwright/test';
import { dot, mean } from '../../../core/base/numbers.ts';
import type { PresetName, PresetSize } from '../../../core/modelling/presets.ts';
import { MARGINS } from '../../../renderer/seismic/frame.ts';
import { makeSurvey } from '../../support/surveys.ts';
import { openWithTruth } from '../../support/view-project.ts';
import type { Picture } from './pixels.ts';
import type { Service } from './service.ts';

/** The traces' part of a seismic panel. */
export interface Plot {
  /** Its corner on the page. */
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** From 0 for black to 255 for white, row by row. */
  readonly levels: Uint8Array;
}

/** Waits until the panel with this title has drawn something that is not about to be replaced. */
export async function plotOf(view: Locator, title: string | RegExp): Promise<Plot> {
  const canvas = view.locator('.seismic-panel:not([aria-busy=true])').getByRole('img', { name: title, exact: true });
  return canvas.evaluate(async (element: HTMLCanvasElement, { left, top, right, bottom }) => {
    do await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
    while (Math.abs(element.width - element.parentElement!.clientWidth) > 1);
    const [width, height] = [element.width - left - right, element.height - top - bottom];
    const { data } = element.getContext('2d')!.getImageData(left, top, width, height);
    const levels = new Uint8Array(width * height).map((_, k) => (data[4 * k] + data[4 * k + 1] + data[4 * k + 2]) / 3);
    const corner = element.getBoundingClientRect();
    return { left: corner.left + left, top: corner.top + top, width, height, levels };
  }, MARGINS);
}

/** A grid of levels that does not depend on the plot's size. */
export function thumbnail({ levels, width, height }: Plot, columns: number, rows = 250) {
  const at = (cell: number, cells: number, pixels: number) => Math.floor(((cell + 0.5) * pixels) / cells);
  return Array.from({ length: columns }, (_, column) =>
    Array.from({ length: rows }, (_, row) => levels[at(row, rows, height) * width + at(column, columns, width)]),
  );
}

export function correlation(a: readonly number[], b: readonly number[]) {
  const [x, y] = [a, b].map((values) => {
    const middle = mean(values);
    return values.map((value) => value - middle);
  });
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

/** How like a plot on the screen its part of the view's saved picture is. */
export async function likenessInPicture(view: Locator, plot: Plot, { width, data }: Picture) {
  const corner = (await view.locator('.view-picture').last().boundingBox())!;
  const [left, top] = [Math.round(plot.left - corner.x), Math.round(plot.top - corner.y)];
  const levels = plot.levels.map((_, k) => {
    const at = 4 * ((top + Math.floor(k / plot.width)) * width + left + (k % plot.width));
    return (data[at] + data[at + 1] + data[at + 2]) / 3;
  });
  return correlation(thumbnail({ ...plot, levels }, 50).flat(), thumbnail(plot, 50).flat());
}

/** The place on the page that lies these shares across and down a plot. */
export function placeIn({ left, top, width, height }: Plot, across: number, down: number): [number, number] {
  return [left + across * width, top + down * height];
}

export async function drag(page: Page, from: readonly [number, number], to: readonly [number, number]) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 2 });
  await page.mouse.up();
}

/** Shows a project of a synthetic survey, at the iteration that holds its true statics. */
export async function openSynthetic(
  page: Page,
  service: Service,
  folder: string,
  preset: PresetName,
  size: Partial<PresetSize> & { signalToNoise?: number },
) {
  const made = await makeSurvey(folder, preset, size);
  await openWithTruth(service, made);
  await page.goto(service.url);
  return made;
}
