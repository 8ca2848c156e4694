// A process that runs one command and meets a mishap: `node mishap.ts MISHAP WORDS...`.
//   kill-at-rename     is killed with its output written, but not yet under its name
//   kill-at-commit=N   is killed with its Nth change to the project half written to the file
//   ordinary-user      gives up root's right to write anywhere
//   none
import fs from 'node:fs';
import { registerHooks, syncBuiltinESMExports } from 'node:module';
import Sqlite from 'better-sqlite3';
import { runProgram } from '../../cli/program.ts';
import { messageOf } from '../../core/base/errors.ts';
import { inlinePool } from '../../core/jobs/pool.ts';

const NOBODY = 65534;
const [[mishap, count], ...words] = [process.argv[2].split('='), ...process.argv.slice(3)] as [string[], ...string[]];

function die(): never {
  process.kill(process.pid, 'SIGKILL');
  throw new Error('Still alive.');
}

if (mishap === 'kill-at-rename') {
  fs.renameSync = die;
  syncBuiltinESMExports();
}
if (mishap === 'kill-at-commit') {
  const exec = Reflect.get(Sqlite.prototype, 'exec');
  let commits = 0;
  Sqlite.prototype.exec = function (this: Sqlite.Database, sql: string) {
    if (sql !== 'COMMIT' || ++commits < Number(count)) return exec.call(this, sql);
    // A change that outgrows the cache spills into the file before it is committed.
    exec.call(
      this,
      "PRAGMA cache_size = 2; UPDATE arrays SET bytes = randomblob(50000); UPDATE iterations SET name = 'torn'",
    );
    return die();
  };
}
if (mishap === 'ordinary-user' && process.getuid?.() === 0) {
  // That user may not be able to read the source tree, so the command is loaded first. Node would still look on disk to
  // resolve a later import of it. Code that is not loaded yet is refused, so that the test acts alike in any folder.
  await import('../../cli/commands/project.ts');
  new Sqlite(':memory:').close();
  registerHooks({
    resolve: (specifier, context, next) =>
      specifier.startsWith('.')
        ? { url: new URL(specifier, context.parentURL).href, shortCircuit: true }
        : next(specifier, context),
    load(url) {
      throw new Error(`Import ${url} in mishap.ts, before it gives up root's rights.`);
    },
  });
  process.setuid!(NOBODY);
}

await runProgram(words, { signal: new AbortController().signal, pool: inlinePool }).catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
