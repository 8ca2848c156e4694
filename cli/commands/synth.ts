import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { writeTogether, writeWholeOutput } from '../../core/base/output-file.ts';
import { parameter } from '../../core/base/parameters.ts';
import { PRESETS } from '../../core/modelling/presets.ts';
import { synthParameters } from '../../core/modelling/synth-parameters.ts';
import { firstBreaksCsv, presetModel, truthCsv } from '../../core/modelling/synthesise.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';
import { defineCommand } from '../command.ts';

const files = z.strictObject({
  out: parameter(z.string().min(1), { label: 'Survey', description: 'The SEG-Y file to write.', file: true }),
  truth: parameter(z.string().min(1).optional(), {
    label: 'True statics',
    description: 'A CSV file to write, with the statics that undo those put in.',
    file: true,
  }),
  truePicks: parameter(z.string().min(1).optional(), {
    label: 'True first breaks',
    description: "A CSV file to write, with the time of each trace's first arrival in a raw survey.",
    file: true,
  }),
});

const presets = Object.entries(PRESETS).map(([name, { description }]) => `- ${name}: ${description}.`);

export default defineCommand({
  description: `Writes a synthetic survey with exact traveltimes and known statics. The presets:\n\n${presets.join('\n')}`,
  flags: { files, model: synthParameters },
  examples: [
    'eomap synth --out demo.sgy --truth true.csv',
    'eomap synth --preset two-reflector --seed 7 --signal-to-noise 1 --out noisy.sgy',
    'eomap synth --preset 3d --shots 100 --channels 144 --out patch.sgy',
    'eomap synth --preset raw --charge-depth 9 --mistimed 3 --out raw.sgy --truth true.csv --true-picks picks.csv',
  ],
  async run({ flags, job }) {
    const { out, truth, truePicks } = flags.files;
    const model = presetModel(flags.model);
    if (truePicks && !model.nearSurface) {
      throw new InputError(
        'Only a raw survey has first breaks. Use the preset raw or raw-3d, or leave out --true-picks.',
      );
    }
    const paths = [out, truth, truePicks].flatMap((path) => path ?? []);
    await writeTogether(paths, [], async () => {
      await writeSurvey(job, model, out, `Synthetic survey: ${flags.model.preset}`);
      if (truth) await writeWholeOutput(truth, [], truthCsv(model));
      if (truePicks) await writeWholeOutput(truePicks, [], firstBreaksCsv(model));
    });
    const { traceCount: traces, stations } = model.layout;
    const [sources, receivers, { samples }] = [stations.source.count, stations.receiver.count, model.time];
    return {
      json: {
        out,
        truth,
        true_picks: truePicks,
        traces,
        samples,
        interval_ms: 1000 * model.time.interval,
        sources,
        receivers,
      },
      text:
        `Wrote ${out}: ${traces} traces of ${samples} samples, ${sources} sources and ${receivers} receivers.` +
        (truth ? `\nWrote its true statics to ${truth}.` : '') +
        (truePicks ? `\nWrote its true first breaks to ${truePicks}.` : ''),
    };
  },
});
