import { z } from 'zod';
import { extent } from '../../core/base/numbers.ts';
import { writeWholeOutput } from '../../core/base/output-file.ts';
import { parameter } from '../../core/base/parameters.ts';
import { velocityCsv } from '../../core/formats/text/velocity-table.ts';
import { METRES_PER } from '../../core/formats/text/units.ts';
import { pickingOptions } from '../../core/moveout/options.ts';
import { pickingParameters } from '../../core/moveout/parameters.ts';
import { requireVelocities } from '../../core/moveout/pick-velocities.ts';
import { flowParameters } from '../../core/processing/parameters.ts';
import { chosenUnit, tableExportParameters } from '../../core/survey/export/parameters.ts';
import { signatureNote, signatureOf } from '../../core/survey/tables/statics-signature.ts';
import { checkOutputPath } from '../../core/workbench/exports.ts';
import { hintIfRaw, processedSource } from '../../core/workbench/solving/flows.ts';
import { defineCommand } from '../command.ts';
import { flowBasis, INPUT_OPERANDS, inputParameters, openInput } from '../input.ts';
import { formatTable } from '../terminal.ts';

const files = z.strictObject({
  out: parameter(z.string().min(1).optional(), {
    label: 'Velocity table',
    description: 'A CSV file to write, which --velocity reads.',
    file: true,
  }),
});

export default defineCommand({
  description:
    'Picks stacking velocities on CMP supergathers all over a 2D or 3D survey, and says how coherent the picks are: ' +
    'near 1 for clean hyperbolas, and near 0 for noise. Picks are sharper once statics are applied.',
  operands: INPUT_OPERANDS,
  flags: {
    files,
    picking: pickingParameters,
    flow: flowParameters,
    table: tableExportParameters,
    input: inputParameters,
  },
  examples: [
    'eomap velocity line.sgy --statics statics.csv --out velocity.csv',
    'eomap velocity line.sgy --spacing 250 --min-velocity 1800 --json',
  ],
  async run({ operands, flags, job }) {
    // Wrong limits are refused before the import.
    pickingOptions(flags.picking);
    using input = await openInput(job, operands, { ...flags.input, ...flags.flow });
    const { out } = flags.files;
    if (out) checkOutputPath(out, input.files);
    const basis = await flowBasis(job.part(0.03, 0.3), input, flags.flow.flow);
    await hintIfRaw(job, input.opened, basis);
    const source = await processedSource(job.part(0.3, 0.4), input.survey, basis);
    const options = pickingOptions(flags.picking, source.possibleVelocities);
    const { field, functions, coherence, period } = await requireVelocities(job.part(0.4, 1), source, options);
    const summary = `Mean coherence ${coherence.toFixed(2)}, picked around ${Number((1 / period).toPrecision(2))} Hz.`;
    const unit = chosenUnit(flags.table, input.opened);
    const notes = [summary, ...signatureNote(signatureOf(input.survey, input.corrections))];
    if (out) await writeWholeOutput(out, input.files, velocityCsv(field, notes, unit));
    const length = (metres: number): number => Math.round(metres / METRES_PER[unit]);
    const rows = functions.map(({ x, y, velocities, ...picks }) => [
      ...[x, y].map(length),
      velocities.length,
      ...extent(velocities).map(length),
      picks.coherence.toFixed(2),
    ]);
    const table = formatTable(
      [`x (${unit})`, `y (${unit})`, 'Picks', `Slowest (${unit}/s)`, `Fastest (${unit}/s)`, 'Coherence'],
      rows,
    );
    return {
      json: {
        out,
        coherence,
        frequency_hz: 1 / period,
        functions: functions.map(({ x, y, times, velocities, ...quality }) => ({
          x_m: x,
          y_m: y,
          times_ms: times.map((time) => 1000 * time),
          velocities_m_s: velocities,
          ...quality,
        })),
      },
      text: [table, summary, ...(out ? [`Wrote ${out}.`] : [])].join('\n'),
    };
  },
});
