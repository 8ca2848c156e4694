import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Seconds that one call takes. */
export async function timed<Result>(work: () => Result | Promise<Result>) {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

/** The shortest of several runs, in seconds. The first run also warms the compiler and the file cache. */
export async function bestOf(runs: number, work: () => unknown) {
  let best = Infinity;
  for (let run = 0; run < runs; run++) best = Math.min(best, (await timed(work)).seconds);
  return best;
}

export function printTable(title: string, header: string[], rows: (string | number)[][]) {
  const show = (cell: string | number) => (typeof cell === 'string' ? cell : String(Number(cell.toPrecision(3))));
  const line = (cells: (string | number)[]) => `| ${cells.map(show).join(' | ')} |`;
  console.log(['', `### ${title}`, '', line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'));
}

/** Gives `work` a folder for its surveys, and deletes it afterwards. */
export async function inFolder<Result>(work: (folder: string) => Promise<Result>) {
  const folder = mkdtempSync(join(tmpdir(), 'eomap-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A module for `--import`, which writes the process's peak resident memory in kB to a file or descriptor as it exits. */
export function memoryReporter(target: string | number) {
  return `data:text/javascript,${encodeURIComponent(
    `import { writeFileSync } from 'node:fs'; import { isMainThread } from 'node:worker_threads';
     if (isMainThread) process.on('exit', () => writeFileSync(${JSON.stringify(target)}, String(process.resourceUsage().maxRSS)));`,
  )}`;
}

/** Runs the built command as a user would, and gives the whole process's time and peak resident memory. */
export async function runCommand(...words: string[]) {
  const launcher = join(import.meta.dirname, '../../cli/eomap.js');
  const output = ['', '', '', ''];
  const { result: code, seconds } = await timed(() => {
    const child = spawn(process.execPath, ['--import', memoryReporter(3), launcher, ...words], {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    });
    child.stdio.forEach((stream, k) => stream?.on('data', (bytes) => (output[k] += bytes)));
    return new Promise((resolve) => child.on('close', resolve));
  });
  if (code !== 0) throw new Error(`eomap ${words.join(' ')} failed: ${output[2]}`);
  return { seconds, megabytes: Number(output[3]) / 1024, stdout: output[1] };
}
