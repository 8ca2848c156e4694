import { basename, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { parseParameters } from '../../base/parameters.ts';
import type { NewIteration } from '../../project/iterations.ts';
import { ROOT_ITERATION } from '../../project/project-file.ts';
import { refuseIfApplied } from '../../survey/export/applied-statics.ts';
import { withPart, type Corrections } from '../../survey/corrections.ts';
import { asFieldStatics, fieldCorrections } from '../../survey/tables/field-statics.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { bySide, SIDES } from '../../survey/survey.ts';
import { staticsTableParameters } from '../../survey/tables/parameters.ts';
import { readStatics } from '../../survey/tables/read-statics.ts';

type Warn = (message: string) => void;

/** The statics of a table, unless the traces have had them already. Those from elsewhere are field statics. */
export function tableCorrections(opened: OpenedSurvey, path: string, tableOptions: object, warn: Warn): Corrections {
  const { corrections, warnings, isSolved } = readStatics(
    path,
    opened,
    parseParameters(staticsTableParameters, tableOptions),
  );
  warnings.forEach((warning) => warn(warning));
  refuseIfApplied(opened, corrections, path, warn);
  return isSolved || corrections.parts ? corrections : asFieldStatics(corrections);
}

/** The survey's field statics, under those of a table if one is named. */
export function onFieldStatics(
  opened: OpenedSurvey,
  path: string | undefined,
  tableOptions: object,
  warn: Warn,
): Corrections {
  const { corrections: field, note } = fieldCorrections(opened);
  if (note) warn(note);
  if (!path) return field;
  const table = tableCorrections(opened, path, tableOptions, warn);
  if (!field.parts) return table;
  const own = table.parts?.field;
  const isSame =
    own && SIDES.every((side) => own[side].every((value, k) => Math.abs(value - field.statics[side][k]) < 1e-3));
  if (isSame) throw new InputError(`${path} includes the field statics already. Leave out --field-statics.`);
  return withPart(
    table,
    'field',
    bySide((side) => field.statics[side].map((value, k) => value + (own?.[side][k] ?? 0))),
  );
}

/** `from` is the path of a table, or "headers" or "sps" for the statics that came with the survey's geometry. */
export function fieldIteration(opened: OpenedSurvey, from: string, tableOptions: object, warn: Warn): NewIteration {
  const place = { parent: ROOT_ITERATION, kind: 'field' } as const;
  if (from !== 'headers' && from !== 'sps') {
    const name = basename(from);
    return {
      ...place,
      name,
      parameters: { from: name, file: resolve(from) },
      corrections: tableCorrections(opened, from, tableOptions, warn),
    };
  }
  const { corrections, note } = fieldCorrections(opened);
  if (note) warn(note);
  return { ...place, name: 'Field statics', note, parameters: { from: opened.geometryFrom }, corrections };
}

/** The source statics alone of a table, such as a P-P solution for a P-S solve to hold. */
export function sourceIteration(opened: OpenedSurvey, path: string, tableOptions: object, warn: Warn): NewIteration {
  const iteration = fieldIteration(opened, path, tableOptions, warn);
  const { statics, parts = {} } = iteration.corrections;
  for (const values of [statics, ...Object.values(parts)]) values.receiver.fill(0);
  iteration.corrections.polarity.receiver.fill(1);
  iteration.corrections.datum?.receiver.fill(NaN);
  return { ...iteration, name: `Sources of ${iteration.name}` };
}
