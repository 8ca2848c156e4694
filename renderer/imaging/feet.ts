// The core gives figures and attributes in metres, with the unit at the end of each label.
import { METRES_PER_FOOT } from '../../core/base/numbers.ts';
import type { Figure } from '../../core/imaging/figure.ts';

const IN_FEET = [
  { metric: '(m)', unit: '(ft)', factor: 1 / METRES_PER_FOOT },
  { metric: '(m/s)', unit: '(ft/s)', factor: 1 / METRES_PER_FOOT },
  { metric: '(per km)', unit: '(per 1000 ft)', factor: METRES_PER_FOOT },
];

/** A label such as "Depth (m)" in the survey's unit, and what its values are then multiplied by. */
export function quantityIn(unit: 'm' | 'ft', label: string): { label: string; factor: number } {
  const change = unit === 'ft' && IN_FEET.find(({ metric }) => label.endsWith(metric));
  return change ? { label: label.replace(change.metric, change.unit), factor: change.factor } : { label, factor: 1 };
}

export function wordsInFeet(text: string): string {
  return text
    .replace(/(-?\d+(?:\.\d+)?)(?= and -?[\d.]+ m\b| m\b)/g, (metres) =>
      String(Number((Number(metres) / METRES_PER_FOOT).toFixed(Math.abs(Number(metres)) < 3 ? 2 : 0))),
    )
    .replace(/(?<=\d) m\b/g, ' ft')
    .replace('in metres', 'in feet');
}

export function figureIn(unit: 'm' | 'ft', figure: Figure): Figure {
  if (unit === 'm') return figure;
  const { grid } = figure;
  const [x, y, value] = [figure.x, figure.y, grid].map((axis) => quantityIn(unit, axis?.label ?? ''));
  const scaled = (values: readonly number[], factor: number): number[] => values.map((each) => each * factor);
  return {
    ...figure,
    caption: wordsInFeet(figure.caption),
    x: { ...figure.x, label: x.label },
    y: { ...figure.y, label: y.label },
    curves: figure.curves.map((curve) => ({
      name: wordsInFeet(curve.name),
      x: scaled(curve.x, x.factor),
      y: scaled(curve.y, y.factor),
    })),
    grid: grid && {
      ...grid,
      label: value.label,
      xRange: [grid.xRange[0] * x.factor, grid.xRange[1] * x.factor],
      yRange: [grid.yRange[0] * y.factor, grid.yRange[1] * y.factor],
      columns: grid.columns.map((column) => scaled(column, value.factor)),
    },
  };
}
