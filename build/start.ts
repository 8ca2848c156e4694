// `npm start`: opens the solved demo on the desktop, or failing that serves it. `npm start -- --serve` only serves.
import { electronBinary, hasDisplay, sandboxFault } from './desktop.ts';
import { ROOT, run, runTool } from './programs.ts';

const DOWNLOAD_MS = 5 * 60_000;
/** An Electron that fails sooner than this never opened its window. */
const START_MS = 15_000;

let interrupted = false;
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => (interrupted = true));

/** Resolves with Electron's exit code, or with the reason why it cannot run. */
async function openDesktop(): Promise<number | string> {
  if (!hasDisplay()) return 'There is no display here';
  if (!electronBinary()) {
    console.error('Downloading Electron, which is needed only once...');
    await runTool('electron', 'install-electron', [], { timeout: DOWNLOAD_MS, stdio: ['ignore', 'inherit', 'ignore'] });
  }
  const binary = electronBinary();
  if (!binary) return 'Electron could not be downloaded ("npx install-electron" shows why)';
  const started = performance.now();
  // Terminals inside editors set this, and it turns Electron into a plain Node.
  const code = await run(binary, [ROOT, '--demo'], { env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } });
  if (code === 0 || performance.now() - started > START_MS) return code;
  // Asked only now, since an AppArmor profile may let it start all the same.
  const fault = sandboxFault(binary);
  if (fault && !interrupted) console.error(fault);
  return 'Electron could not start';
}

const words = process.argv.slice(2);
const outcome = words.includes('--serve') ? 'You asked for --serve' : await openDesktop();
if (typeof outcome === 'number') process.exitCode = outcome;
else if (!interrupted) {
  console.error(`${outcome}, so the same app is served to a browser.`);
  const flags = [...(hasDisplay() ? ['--open'] : []), ...words.filter((word) => word !== '--serve')];
  process.exitCode = await run(process.execPath, ['cli/eomap.js', 'serve', '--demo', ...flags]);
}
