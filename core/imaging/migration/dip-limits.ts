// Dip limits that change with time and place (Li 1999, 3.3.2).
import { InputError } from '../../base/errors.ts';
import { readText } from '../../formats/text/decode.ts';
import type { TableKind } from '../../formats/text/header-row.ts';
import { metresOf, STATION_COLUMNS } from '../../formats/text/station-columns.ts';
import { Table } from '../../formats/text/table.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { is3d } from '../../survey/survey.ts';
import type { ImagingInput } from '../method.ts';

/** The least and the greatest limit, in degrees. */
export const DIP_RANGE = [5, 90] as const;

interface DipPick {
  /** Metres. */
  readonly x: number;
  readonly y: number;
  /** Of the image, in seconds. */
  readonly time: number;
  readonly degrees: number;
}

/** As `--dip-pick` takes it: x,y,ms,degrees. */
export function readDipPick(text: string): DipPick | undefined {
  const values = text.split(',').map((cell) => (cell.trim() ? Number(cell) : NaN));
  const [x, y, ms, degrees] = values;
  const sound =
    values.length === 4 && values.every(Number.isFinite) && degrees >= DIP_RANGE[0] && degrees <= DIP_RANGE[1];
  return sound ? { x, y, time: ms / 1000, degrees } : undefined;
}

/** Degrees in the place of velocities, so that they are interpolated in the same way. Of twin picks, the last holds. */
function dipField(picks: readonly DipPick[]): VelocityField {
  return [...Map.groupBy(picks, ({ x, y }) => `${x} ${y}`).values()].map((here) => {
    const byTime = new Map(here.map(({ time, degrees }) => [time, degrees]));
    const times = [...byTime.keys()].sort((a, b) => a - b);
    return { x: here[0].x, y: here[0].y, times, velocities: times.map((time) => byTime.get(time)!) };
  });
}

const columns = {
  x: STATION_COLUMNS.x,
  y: STATION_COLUMNS.y,
  time: { names: ['time', 'twt', 't0', 't'], quantity: 'time' },
  dip: { names: ['diplimit', 'dip'].flatMap((name) => [name, `${name}deg`, `${name}degrees`]) },
} as const;

const DIP_TABLE: TableKind<keyof typeof columns> = {
  columns,
  needs: [
    ['x', 'dip'],
    ['time', 'dip'],
  ],
  example: 'x_m,y_m,time_ms,dip_degrees',
};

function readDipTable(path: string, { source: { survey }, unit, tables, job }: ImagingInput): DipPick[] {
  const table = new Table(readText(path, tables), DIP_TABLE, tables);
  const refuse = (fault: string): InputError => new InputError(`${path} ${fault}, as in "${DIP_TABLE.example}".`);
  if (table.rowCount === 0) throw refuse('has no rows. Add some under its header');
  if (table.has('time') && !table.factorOf('time')) throw refuse('does not name the unit of its times. Name it');
  if (table.has('x') && !table.has('y') && is3d(survey)) throw refuse('needs a y for a 3D survey. Add it');
  for (const key of ['x', 'y', 'time'] as const) if (table.has(key)) table.filledNumbers(key);
  const [x, y] = (['x', 'y'] as const).map((key) => metresOf(table, key, unit));
  const { values: times, factor = 1 } = table.numbers('time');
  const { bins } = survey;
  const northing = (east: number): number =>
    bins.y[bins.x.reduce((best, at, bin) => (Math.abs(at - east) < Math.abs(bins.x[best] - east) ? bin : best), 0)];
  const picks = Array.from(table.filledNumbers('dip').values, (degrees, row) => {
    if (degrees < DIP_RANGE[0] || degrees > DIP_RANGE[1]) {
      throw table.fault(row, `a dip limit of ${degrees} is outside ${DIP_RANGE.join(' to ')} degrees. Correct it.`);
    }
    return { x: x[row] || 0, y: table.has('y') ? y[row] : northing(x[row]), time: factor * times[row] || 0, degrees };
  });
  const size = bins.columns * bins.columnSpacing + bins.rows * bins.rowSpacing;
  const isNear = (pick: DipPick): boolean => Math.hypot(pick.x - bins.x[0], pick.y - bins.y[0]) < 2 * size;
  if (table.has('x') && !picks.some(isNear)) throw refuse('has no place on this survey. Give map coordinates');
  for (const warning of table.warnings) job.warn(warning);
  return picks;
}

/** The limits of a table and of single picks together, in degrees. Undefined when there are none. */
export function chosenDips(
  input: ImagingInput,
  { dipTable, dipPick = [] }: { readonly dipTable?: string; readonly dipPick?: readonly string[] },
): VelocityField | undefined {
  const picks = [...(dipTable ? readDipTable(dipTable, input) : []), ...dipPick.map((text) => readDipPick(text)!)];
  return picks.length > 0 ? dipField(picks) : undefined;
}
