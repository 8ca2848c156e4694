import { METRES_PER } from '../../formats/text/units.ts';
import { readSlice, sliceCounts } from '../../imaging/slices.ts';
import type { Project } from '../../project/project.ts';
import { endTime } from '../../signal/time-axis.ts';
import { recordedSection, type RunDescription } from '../imaging.ts';
import type { Html } from './html.ts';
import { sectionFigure } from './section-figure.ts';

/** The newest image that each method has made from an iteration: a line, or a volume's middle inline. */
export function imageFigures(project: Project, iteration: number): Html[] {
  const runs = project.imaging.list().filter((run) => run.iteration === iteration && run.cached);
  const { unit } = project.opened;
  return [...new Map(runs.map(({ method, id }) => [method, id])).values()].flatMap((id) => {
    const section = recordedSection(project.imaging.get<RunDescription>(id), 0);
    const { inline: lines } = sliceCounts(section);
    if (!lines) return [];
    const { axis, samples, x, y } = readSlice(section, 'inline', lines >> 1);
    const length = x.reduce((total, _, k) => total + (k && Math.hypot(x[k] - x[k - 1], y[k] - y[k - 1])), 0);
    const [title, scale] = axis.domain === 'time' ? ['Time (ms)', 1000] : [`Depth (${unit})`, 1 / METRES_PER[unit]];
    const frame = {
      caption: `${section.name}${lines > 1 ? ', middle inline' : ''} (imaging run ${id})`,
      width: 1040,
      height: 560,
      x: { title: `Distance (${unit})`, range: [0, length / METRES_PER[unit] || 1] },
      y: { title, range: [scale * endTime(axis), scale * axis.start] },
    } as const;
    return sectionFigure(frame, samples, axis.samples);
  });
}
