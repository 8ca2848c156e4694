// Each kind of SEG-Y that we write, as another reader finds it. Without segyio it is skipped, unless a Python is named.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eomap } from '../../support/command.ts';
import { temporaryFolder } from '../../support/job.ts';
import { seg2Record } from '../../support/seg2.ts';
import { segdRecord } from '../../support/segd.ts';
import { fileBytes, inspect, samplesOf, save, smallLine } from '../../support/segy.ts';

const hasSegyio = (program: string) => spawnSync(program, ['-c', 'import segyio']).status === 0;
const python = process.env.EOMAP_SEGYIO_PYTHON ?? ['/usr/bin/python3', 'python3'].find(hasSegyio);
const folder = temporaryFolder();

test.skipIf(!python)('segyio reads each kind of file as we do', async () => {
  const traces = smallLine(64);
  const line = save(folder, fileBytes(traces));
  const feet = save(folder, fileBytes(traces, { binary: { 3255: 2 } }));
  const statics = ['--statics', save(folder, 'kind,x_m,static_ms\nsource,1150,3\nreceiver,1150,-5')];
  const [layout, velocity] = [
    ['--first-receiver', '1025', '--receiver-spacing', '25'],
    ['--velocity', '2000'],
  ];
  const fromField = (bytes: Buffer) => [
    'apply',
    save(folder, bytes),
    ...layout,
    '--shot-positions',
    '1150',
    ...statics,
  ];
  const shot = { 9: 4, 13: 6, 71: -100, 81: 115_000, 99: 3 };
  const converted = { 13: 6, 81: 115_000, 99: 3 };
  const kinds: [words: string[], expected: Record<number, unknown>][] = [
    [['synth', '--preset', 'raw', '--shots', '8', '--channels', '24', '--samples', '126'], { 9: 8, 13: 24 }],
    [['solve', join(folder, '0.sgy'), '--no-residual', '--out', join(folder, 'statics.csv')], { 3255: 1 }],
    [['apply', line, ...statics], shot],
    [['apply', line, ...statics, '--headers-only'], shot],
    [['apply', save(folder, fileBytes(traces, { code: 1 })), ...statics], shot],
    [['apply', save(folder, fileBytes(traces, { code: 3, little: true })), ...statics, '--headers-only'], shot],
    [['apply', save(folder, fileBytes(traces, { su: true, little: true })), ...statics], shot],
    [fromField(seg2Record(() => [], { channels: 6, samples: () => traces[0].samples })), converted],
    [fromField(segdRecord([{ traces: traces.slice(0, 6) }])), converted],
    [['reference', line, ...velocity, '--method', 'stack-power'], { 9: 4, 13: 6 }],
    [['stack', line, ...velocity], { 181: 115_000, 3213: 1, 3227: 1, 3255: 1 }],
    [['stack', feet, ...velocity, '--table-unit', 'survey'], { 181: 115_000, 3255: 2 }],
    [['migrate', feet, ...velocity, '--table-unit', 'survey'], { 181: 115_000, 3213: 1, 3255: 2 }],
    [['csp', line, ...velocity], { 3213: expect.toSatisfy((count) => count > 1) }],
    [['depth', line, ...velocity], { 3213: 1 }],
    [['datum', line, ...velocity, '--datum', '10'], {}],
  ];
  const paths = kinds.map((_, k) => join(folder, `${k}.sgy`));
  for (const [k, [words]] of kinds.entries())
    await eomap(...words, words[0] === 'solve' ? '--model-out' : '--out', paths[k]);
  const printed = execFileSync(python!, [join(import.meta.dirname, 'read-with-segyio.py'), ...paths], {
    maxBuffer: 2 ** 26,
  });

  for (const [k, found] of JSON.parse(String(printed)).entries()) {
    const { survey } = await inspect(paths[k]);
    const kind = kinds[k][0].join(' ');
    expect(found.words, kind).toMatchObject(kinds[k][1]);
    expect(found.text, kind).toMatch(/^C 1 .*C40 |^ +$/s);
    expect(found.interval, kind).toBeCloseTo(1e6 * survey.time.interval);
    expect(found.traces.flat().some(Boolean), kind).toBe(true);
    expect(found.traces, kind).toEqual(samplesOf(survey));
    if (found.words[3227]) expect(survey.traceCount % found.words[3227], kind).toBe(0);
  }
});
