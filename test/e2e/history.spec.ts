import { extent } from '../../core/base/numbers.ts';
import { makeSurvey } from '../support/surveys.ts';
import { createProject, expect, showView, test } from './support/fixtures.ts';
import { placeIn, plotOf } from './support/seismic.ts';

test('Solve follows the form, and every view shares one history and one place', async ({ page, service, folder }) => {
  const { path, survey } = await makeSurvey(folder, 'raw', { shots: 10, channels: 24, samples: 126, deadShare: 0 });
  await createProject(service, path);
  const solveAll = { parent: 0, parameters: { method: 'eomap' }, nearSurface: { floating: true }, flow: 'none' };
  await service.call('solveAll', solveAll);
  await page.goto(service.url);
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const [log, status] = [page.getByRole('log'), page.getByRole('contentinfo')];
  const iterations = page.getByRole('listbox', { name: 'Iterations' }).getByRole('option');
  const newest = async () =>
    (await service.call('iteration', { id: (await service.call('project', {}))!.iterations.at(-1)!.id })).corrections;
  const type = async (label: string, text: string) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press('Enter');
  };
  const undo = async (what: string, view: string) => {
    await page.keyboard.press('Control+z');
    await expect(log).toContainText(`Undone: ${what}.`);
    await expect(page.getByRole('tab', { name: view, exact: true })).toHaveAttribute('aria-selected', 'true');
  };

  await test.step('a floating datum is unticked, and a double click fits once', async () => {
    const view = await showView(page, 'Near surface');
    await view.getByRole('radio', { name: 'Model', exact: true }).click();
    await view.getByLabel('Floating datum').uncheck();
    await button('Fit again').dblclick();
    await expect(iterations.last()).toContainText('Default floating datum');
    const heights = [survey.stations.source.z, survey.stations.receiver.z].map((z) => extent(z)[1]);
    expect((await newest()).level!.elevation).toBe(Math.max(...heights));
    await expect(log).toBeEmpty();
  });

  await test.step('typed statics stay totals, and an error goes once it is put right', async () => {
    const view = await showView(page, 'Statics');
    await expect(view.getByRole('list', { name: 'Verdict on each step' })).toHaveText('GeometryPicksModel');
    await type('Find a station', 'R 5');
    await type('Static', '9000');
    await expect(log).toContainText('record length');
    await type('Static', '60');
    await expect(log).toBeEmpty();
    await page.keyboard.press(']');
    await expect(page.getByRole('region', { name: 'Selected station' })).toContainText('Receiver 6');
    await type('Static', '70');
    await expect.poll(async () => [...(await newest()).statics.receiver.subarray(4, 6)]).toEqual([0.06, 0.07]);
    await expect(iterations.last()).toContainText('2 edits');
    await expect(page.getByLabel('Static', { exact: true })).toHaveValue('70');
  });

  await test.step('a changed pick makes the statics out of date, and the export says so first', async () => {
    await service.call('editPicks', { picks: [{ trace: 3, time: 0.2 }] });
    await expect(status).toContainText('Out of date');
    await expect(page.getByRole('region', { name: 'Solve' }).getByRole('img', { name: 'Done' })).toHaveCount(0);
    await button('Export').click();
    const dialog = page.getByRole('dialog', { name: 'Export', exact: true });
    await expect(dialog).toContainText('change of the picks');
    await dialog.getByLabel('Corrected SEG-Y').check();
    await type('Time scalar', '7');
    await button('Export…').click();
    await expect(dialog.getByRole('alert')).toContainText('give 1, -10 or -100');
    await button('Cancel').click();
  });

  await test.step('a double click on the semblance shows all, and picks nothing', async () => {
    await button('Exclude').click();
    await expect(iterations.last()).toContainText('3 edits');
    const view = await showView(page, 'Velocity');
    const middle = placeIn(await plotOf(view, 'Semblance'), 0.5, 0.5);
    await plotOf(view, 'After NMO');
    await page.mouse.move(...middle);
    await page.mouse.wheel(0, -200);
    await expect(button('Show all').first()).toBeVisible();
    await page.mouse.dblclick(...middle);
    await expect(button('Show all')).toHaveCount(0);
    await button('Mute').click();
    expect(await service.call('velocityPicks', {})).toEqual([]);
    await page.mouse.click(...middle);
    await expect(view.getByRole('heading', { level: 2 })).toContainText('·  saved');
    await page.mouse.click(...placeIn(await plotOf(view, 'After NMO'), 0.5, 0.2));
    await expect.poll(() => service.call('stackMute', {})).toMatchObject({ offsets: [expect.any(Number)] });
  });

  await test.step('each change is taken back in turn, in the view where it was made', async () => {
    await (await showView(page, 'Processing')).getByLabel('Use AGC').check();
    await showView(page, 'Stacks');
    await undo('Change the flow', 'Processing');
    await expect(page.getByLabel('Use AGC')).not.toBeChecked();
    await undo('Change the mute', 'Velocity');
    expect(await service.call('velocityPicks', {})).not.toEqual([]);
    await undo('Change the velocity picks', 'Velocity');
    await expect.poll(() => service.call('velocityPicks', {})).toEqual([]);
    await undo('Exclude receiver 6', 'Statics');
    await undo('Change 1 first break of receiver 4', 'Near surface');
    await expect(page.getByRole('img', { name: 'Receiver 4', exact: true })).toBeVisible();
    await expect(status).not.toContainText('Out of date');
  });

  await test.step('the base map and typed numbers move the shot of every view, and arrow keys go on', async () => {
    await page.getByRole('radio', { name: 'Shot', exact: true }).click();
    const map = page.getByRole('img', { name: 'Base map' });
    const { width, height } = (await map.boundingBox())!;
    await map.click({ position: { x: 0.95 * width, y: height / 2 } });
    await expect(page.getByLabel('Go to gather')).toHaveValue('10');
    await type('Go to gather', '3');
    await page.keyboard.press('ArrowRight');
    await expect((await showView(page, 'Processing')).getByLabel('Go to shot')).toHaveValue('4');
  });

  await test.step('a CSP gather has NMO and a spectrum', async () => {
    const view = await showView(page, 'Gathers');
    await view.getByRole('radio', { name: 'CSP' }).click();
    await button('NMO').click();
    await expect(view.getByRole('heading', { level: 2 })).toContainText('after NMO');
    await button('Plots').click();
    await page.getByLabel('Amplitude spectrum', { exact: true }).check();
    await expect(view.getByRole('img', { name: 'Amplitude spectrum (dB)' })).toBeVisible();
    await page.keyboard.press('Escape');
  });

  await test.step('picks that could not be saved are not called saved', async () => {
    const view = await showView(page, 'Velocity');
    await page.route('**', (route) =>
      route.request().postDataBuffer()?.includes('saveVelocityPicks') ? route.abort() : route.fallback(),
    );
    await plotOf(view, 'After NMO');
    await page.mouse.click(...placeIn(await plotOf(view, 'Semblance'), 0.5, 0.5));
    await expect(view.getByRole('heading', { level: 2 })).toContainText('not saved');
  });
});
