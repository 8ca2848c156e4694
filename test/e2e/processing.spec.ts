import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extent } from '../../core/base/numbers.ts';
import { makeSurvey } from '../support/surveys.ts';
import { createProject, expect, pickPath, showView, test } from './support/fixtures.ts';
import { drag, placeIn, plotOf, thumbnail } from './support/seismic.ts';

const RECORD_MS = 1000;

test('steps are turned on, a mute is dragged, and the flow is saved and exported', async ({
  page,
  service,
  folder,
}) => {
  const { path } = await makeSurvey(folder, 'raw', { shots: 20, channels: 32, samples: 251, deadShare: 0 });
  await createProject(service, path);
  await page.goto(service.url);
  const view = await showView(page, 'Processing');
  const button = (name: string) => view.getByRole('button', { name, exact: true });
  /** The range of greys across a pane, at this percent of the record. */
  const contrast = async (title: string, percent: number) => {
    const [least, most] = extent(thumbnail(await plotOf(view, title), 32, 100).map((trace) => trace[percent]));
    return most - least;
  };

  await test.step('with no step, nothing is removed', async () => {
    await expect(view).toContainText('this iteration has no flow');
    expect(await contrast('Removed', 20)).toBe(0);
  });

  await test.step('a mute that is typed moves what lies above it into what was removed', async () => {
    await view.getByLabel('Use AGC').check();
    await view.getByLabel('Use Top mute').check();
    await button('Top mute').click();
    await view.getByLabel('Follow first breaks').uncheck();
    await view.locator('.curve-field input').fill('0:300');
    await page.keyboard.press('Enter');
    await expect.poll(() => contrast('After', 20)).toBe(0);
    expect(await contrast('Removed', 20)).toBeGreaterThan(20);
    expect(await contrast('After', 45)).toBeGreaterThan(20);
  });

  await test.step('it is dragged on the gather', async () => {
    const before = await plotOf(view, 'Before');
    await drag(page, placeIn(before, 0.25, 300 / RECORD_MS), placeIn(before, 0.25, 500 / RECORD_MS));
    await expect.poll(() => contrast('After', 45)).toBe(0);
    await expect.poll(() => contrast('Stack', 30)).toBe(0);
  });

  await test.step('it is saved as an iteration, and exported', async () => {
    await button('Save flow').click();
    await expect(view).toContainText('your own flow');
    await expect(page.getByRole('listbox', { name: 'Iterations' }).getByRole('option')).toHaveCount(2);
    const file = join(folder, 'flow.yaml');
    await button('Export the flow').click();
    await pickPath(page, file);
    await expect(page.getByRole('log')).toContainText(`Wrote ${file}`);
    const written = await service.call('importFlow', { path: file });
    const steps = written.steps.filter(({ enabled }) => enabled);
    expect(steps.map(({ step }) => step)).toEqual(['top-mute', 'agc']);
    expect(steps[0].values.times).toEqual([[0, expect.closeTo(500, -1.3)]]);
    expect(readFileSync(file, 'utf8')).toContain('step: top-mute');
  });
});
