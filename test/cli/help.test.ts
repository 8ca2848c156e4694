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
      expect(fieldsOf(command).filter((field) => !whole.includes(usageOf(field)))).toEqual([]);
    }
  }
});

test('commands are listed in groups, with solve first', async () => {
  expect(await helpOf('--help')).toMatch(/help for command\n\nStatics:\n +solve [^]*\nImaging:\n +migrate/);
});

test('with --json a failure is an object, in plain words', async () => {
  const { code, stdout } = await start(process.execPath, [MAIN, 'info', 'a.sgy', '--threads', '0', '--json']).ended;
  expect([code, JSON.parse(stdout)]).toEqual([1, { warnings: [], error: '--threads: give 1 or more.', exit_code: 1 }]);
});
