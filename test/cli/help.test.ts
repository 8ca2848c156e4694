import { expect, test, vi } from 'vitest';
import { allCommands } from '../../cli/commands/index.ts';
import { fieldsOf, usageOf } from '../../cli/flags.ts';
import { eomap, MAIN, start } from '../support/command.ts';

async function helpOf(...words: string[]) {
  let text = '';
  const write = vi.spyOn(process.stdout, 'write').mockImplementation((piece) => Boolean((text += String(piece))));
  await expect(eomap(...words).finally(() => write.mockRestore())).rejects.toMatchObject({ exitCode: 0 });
  return text;
}

test('every command has a short help with its examples, and a whole one', async () => {
  for (const { name, load } of await allCommands()) {
    const loaded = (await load()).default;
    for (const [member, command] of Object.entries('commands' in loaded ? loaded.commands : { '': loaded })) {
      const words = [name, member].filter(Boolean);
      const [short, whole] = [await helpOf(...words, '--help'), await helpOf(...words, '--help-all')];
      expect(short.trimEnd().split('\n').length, name).toBeLessThanOrEqual(70);
      expect(short).toContain(command.examples[0]);
      let listed = whole;
      for (const method of fieldsOf(command).find(({ key }) => key === 'method')?.choices ?? [])
        listed += await helpOf(...words, '--help-all', '--method', method);
      expect(fieldsOf(command).filter((field) => !listed.includes(usageOf(field)))).toEqual([]);
      const switchedOn = fieldsOf(command).filter((field) => field.default === true);
      expect(switchedOn.filter(({ whenOff }) => !whenOff)).toEqual([]);
    }
  }
});

test("the whole help has the chosen method's flags, with the solver's own last", async () => {
  const [usual, crs] = [await helpOf('solve', '--help-all'), await helpOf('solve', '--method=crs', '--help-all')];
  expect([usual.includes('--crs-aperture'), crs.includes('--crs-aperture'), crs.includes('--fx-length')]).toEqual([
    false,
    true,
    false,
  ]);
  expect(crs.match(/^[A-Z][\w -]*:$/gm)!.slice(-3)).toEqual(['Correlation:', 'Decomposition:', 'Examples:']);
});

test('commands are listed in groups, with solve first', async () => {
  expect(await helpOf('--help')).toMatch(/help for command\n\nStatics:\n +solve [^]*\nImaging:\n +migrate/);
});

test('with --json a failure is an object, in plain words', async () => {
  const { code, stdout } = await start(process.execPath, [MAIN, 'info', 'a.sgy', '--threads', '0', '--json']).ended;
  expect([code, JSON.parse(stdout)]).toEqual([1, { warnings: [], error: '--threads: give 1 or more.', exit_code: 1 }]);
});
