import * as fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../../core/base/errors.ts';
import { guessedSteps } from '../../core/flow-design/design.ts';
import { flowText, readFlow } from '../../core/processing/flow-file.ts';
import { surveySource } from '../../core/survey/traces/trace-source.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { recorded, ricker, TIMES } from './support.ts';

const folder = temporaryFolder();
const { survey } = await recorded(folder, () => TIMES.map((t) => ricker(t - 0.4)));
const path = join(folder, 'flow.yaml');

function read(content: string | Buffer) {
  writeFileSync(path, content);
  return readFlow(path, survey);
}

const PLAIN = '- step: band-pass\n  low-cut: 12.5\n  high-cut: 60\n- step: agc\n  window: 400\n  skip-muted: false\n';
const guessed = await inline((job) => guessedSteps(job, surveySource(survey), {}));

test('every step comes back from its file as it was, on or off, and text stays in its comment', () => {
  for (const parity of [0, 1]) {
    const steps = guessed.map((step, k) => ({ ...step, enabled: k % 2 === parity }));
    const reasoned = steps.map((step) => ({ ...step, reason: 'Why\n- step: spikes' }));
    expect(read(flowText({ origin: 'designed', steps: reasoned }, 'a\r\n- step: hum'))).toEqual({
      origin: 'user',
      steps,
    });
  }
  expect(read(flowText({ origin: 'user', steps: [] }, 'nothing')).steps).toEqual([]);
});

test.each([
  ['Windows lines and a byte order mark', `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${PLAIN}`, 'utf16le')],
  [
    'other cases and separators',
    PLAIN.replace('band-pass', 'Band pass')
      .replace('low-cut', 'lowCut')
      .replace('high-cut', 'HIGH_CUT')
      .replace('step', 'Step'),
  ],
  ['words for a switch', PLAIN.replace('false', 'No')],
  ['spaces and dashes from a word processor', PLAIN.replaceAll(' ', '\u00a0').replaceAll('-', '\u2013')],
  [
    'JSON',
    '[{"step": "band-pass", "low-cut": 12.5, "high-cut": 6e1}, {"step": "agc", "window": 400, "skip-muted": false}]',
  ],
])('a flow in %s is the same flow', (_, content) => {
  expect(read(content).steps).toEqual([
    { step: 'band-pass', enabled: true, values: { lowCut: 12.5, highCut: 60 } },
    { step: 'agc', enabled: true, values: { window: 400, skipMuted: false } },
  ]);
});

test.each([
  [PLAIN.replace('agc', 'gain'), /line 4: step 2 is "gain", which is no step\. Give one of offsets, /],
  [
    PLAIN.replace('low-cut', 'low'),
    /line 2: step 1 \(band-pass\), low: there is no such field\. Give any of low-cut, high-cut\./,
  ],
  [
    PLAIN.replace('12.5', '12,5'),
    /line 2: step 1 \(band-pass\), low-cut: it is "12,5"; give a plain number of Hz, with a point/,
  ],
  [PLAIN.replace('400', '0.4 s'), /line 5: step 2 \(agc\), window: it is "0.4 s"; give a plain number of ms/],
  [PLAIN.replace('400', '-4'), /line 5: step 2 \(agc\), window: it is "-4"; give 0.01 to 100000 ms/],
  [PLAIN.replace('400', '0.4'), /line 5: step 2 \(agc\), window: give it in ms, and at least 8/],
  [PLAIN.replace('400', ''), /line 5: step 2 \(agc\), window: it is empty/],
  [PLAIN.replace('12.5', '70'), /line 2: step 1 \(band-pass\), low-cut: give less than the high cut, 60 Hz/],
  [PLAIN.replace('  window: 400\n', ''), /line 4: step 2 \(agc\), window: it is missing; give a plain number/],
  [PLAIN.replace('false', 'maybe'), /line 6: step 2 \(agc\), skip-muted: it is "maybe"; give true or false/],
  [`${PLAIN}  skipMuted: true`, /step 2 \(agc\), skip-muted: it is given twice/],
  [`${PLAIN}  enabled:`, /line 7: step 2 \(agc\), enabled: give true or false/],
  [PLAIN.replace('  high', '\thigh'), /line 3: .*Begin each step with a line such as/],
  ['- step: top-mute\n  times: [[100, 50], [0, 20]]', /line 2: step 1 \(top-mute\), times: .*give offsets that rise/],
  ['- step: top-mute\n  times: [[0, 5000]]', /line 2: step 1 \(top-mute\), times: it would mute every trace whole/],
  [
    '- step: inner-mute\n  times: [[0, 0.1], [400, 0.9]]',
    /line 2: step 1 \(inner-mute\), times: it would mute every trace whole/,
  ],
  ['- step: offsets\n  least: 5000', /line 2: step 1 \(offsets\), least: no trace has an offset from 5000/],
  [
    '- step: deconvolution\n  length: 900',
    /line 2: step 1 \(deconvolution\), length: with the gap, give 249 ms or less/,
  ],
  ['- step: agc\n  constructor: 1', /step 1 \(agc\), constructor: there is no such field/],
  ['- window: 400', /line 1: step 1 has no name/],
  ['step: agc', /line 1: a flow is a list of steps/],
  ['# nothing\n', /has no steps\. .*--flow none/],
])('a wrong file is refused with the line, the step, the field and the cure: %#', (content, message) => {
  expect(() => read(content)).toThrow(message);
  expect(() => read(content)).toThrow(path);
});

test('a damaged file gives a flow or a plain message, and never an internal fault', () => {
  const text = flowText(
    { origin: 'user', steps: guessed.map((step, k) => ({ ...step, enabled: k % 3 > 0 })) },
    'a test',
  );
  const damage = fc.tuple(
    fc.nat(text.length),
    fc.nat(8),
    fc.string({ unit: fc.constantFrom(...':-[]{},#&*!|"\n 0a'.split('')), maxLength: 3 }),
  );
  return fc.assert(
    fc.property(damage, ([at, cut, put]) => {
      try {
        return Array.isArray(read(text.slice(0, at) + put + text.slice(at + cut)).steps);
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
