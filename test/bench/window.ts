// What the benchmarks of the window share.
import type { Page } from '@playwright/test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRandom } from '../../core/base/random.ts';
import { SIDES } from '../../core/survey/survey.ts';
import type { Service } from '../e2e/support/service.ts';

/** Statics between samples, so that the corrected pane costs what it would after a solve. */
export async function addStatics(service: Service, folder: string) {
  const stations = await service.call('stations', {});
  const random = createRandom(1);
  const rows = SIDES.flatMap((side) =>
    Array.from(stations[side].x, (x, k) => [side, x, stations[side].y[k], random.uniform(-12, 12)].join()),
  );
  const from = join(folder, 'statics.csv');
  writeFileSync(from, ['kind,x_m,y_m,static_ms', ...rows].join('\n'));
  await service.call('addFieldStatics', { from });
}

/** Milliseconds from a key press until every pane, or that of `title`, holds other pixels and the frame with them has been drawn. */
export async function timeKey(page: Page, key: string, title?: string) {
  const watch = await page.evaluateHandle((only) => {
    const panes = [...document.querySelectorAll<HTMLCanvasElement>('.seismic-surface canvas[role=img]')].filter(
      (pane) => !only || pane.ariaLabel === only,
    );
    const columnOf = (pane: HTMLCanvasElement) =>
      pane
        .getContext('2d')!
        .getImageData(pane.width >> 1, 0, 1, pane.height)
        .data.join();
    const before = panes.map(columnOf);
    const milliseconds = new Promise<number>((done) => {
      const check = (pressed: number) => {
        if (panes.every((pane, k) => columnOf(pane) !== before[k])) setTimeout(() => done(performance.now() - pressed));
        else requestAnimationFrame(() => check(pressed));
      };
      addEventListener('keydown', ({ timeStamp }) => check(timeStamp), { once: true, capture: true });
    });
    return { milliseconds };
  }, title);
  await page.keyboard.press(key);
  return watch.evaluate(({ milliseconds }) => milliseconds);
}

export function drawn(page: Page, kind: string, panes: number) {
  return page.waitForFunction(
    ([caption, count]) => {
      const ready = [
        ...document.querySelectorAll<HTMLCanvasElement>(
          '.seismic-panel:not([aria-busy=true]) .seismic-surface canvas[role=img]',
        ),
      ];
      const painted = ready.filter(
        (pane) => pane.width > 70 && pane.getContext('2d')!.getImageData(70, 70, 1, 1).data[3] > 0,
      );
      return document.querySelector('.view-caption')?.textContent.startsWith(caption) && painted.length === count;
    },
    [kind, panes] as const,
  );
}
