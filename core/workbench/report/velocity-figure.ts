import { extent } from '../../base/numbers.ts';
import { counted } from '../../base/wording.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { endTime, type TimeAxis } from '../../signal/time-axis.ts';
import { chart, dots, point } from './chart.ts';
import { html, type Html } from './html.ts';

const COLOUR = '#1f6feb';

/** Every function of a field, one over another. */
export function velocityFigure(field: VelocityField, time: TimeAxis, unit: LengthUnit, origin: string): Html {
  const inUnit = (metres: number): number => metres / METRES_PER[unit];
  const [slowest, fastest] = extent(field.flatMap(({ velocities }) => velocities.map(inUnit)));
  const frame = {
    caption: 'Rms velocity',
    width: 520,
    height: 400,
    x: { title: `Velocity (${unit}/s)`, range: [0.8 * slowest, 1.1 * fastest] },
    y: {
      title: 'Time (ms)',
      range: [
        1000 * Math.max(endTime(time), ...field.map(({ times }) => times.at(-1)!)),
        1000 * Math.min(0, time.start),
      ],
    },
  } as const;
  const figure = chart(frame, (x, y) =>
    field.map(({ times, velocities }) => {
      const points = times.map((seconds, k) => point(x(inUnit(velocities[k])), y(1000 * seconds)));
      return [
        html`<path d="M${points.join('L')}" fill="none" stroke="${COLOUR}" stroke-opacity="0.5" />`,
        dots(points, COLOUR, 4),
      ];
    }),
  );
  return html`<p>The stacks use ${origin}: ${counted(field.length, 'function')}.</p>
    <div class="pair">${figure}</div>`;
}
