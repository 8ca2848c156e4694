import type { Job } from '../../base/job.ts';
import { dot } from '../../base/numbers.ts';
import { fixed } from '../../base/wording.ts';
import { pickVelocities, weaknessOf } from '../../moveout/pick-velocities.ts';
import { lineOfBins, stack, type Stack } from '../../moveout/stack.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import type { Iteration } from '../../project/iterations.ts';
import type { Project } from '../../project/project.ts';
import { endTime } from '../../signal/time-axis.ts';
import { noCorrections } from '../../survey/corrections.ts';
import { binName, binNumber, type BinNumberKind } from '../../survey/numbering.ts';
import { is3d, type Survey } from '../../survey/survey.ts';
import { surveySource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { onDatumOf } from '../../views/one-datum.ts';
import { viewingAgc } from '../../views/viewing-agc.ts';
import { basisOf, processedSource, withFlow } from '../solving/flows.ts';
import { savedPicks } from '../solving/velocity-choice.ts';
import { html, type Html } from './html.ts';
import { clipOf, sectionFigure } from './section-figure.ts';
import { velocityFigure } from './velocity-figure.ts';

function section(caption: string, survey: Survey, { time, keys, samples }: Stack, clip: number): Html {
  const endsOf = (kind: BinNumberKind): [number, number] => [
    binNumber(survey.bins, kind, keys[0]),
    binNumber(survey.bins, kind, keys.at(-1)!),
  ];
  const kind = !is3d(survey) ? 'cdp' : new Set(endsOf('crossline')).size > 1 ? 'crossline' : 'inline';
  const [first, last] = endsOf(kind);
  const half = (last - first) / (keys.length - 1) / 2 || 0.5;
  const across = {
    title: { cdp: 'CMP', inline: 'Inline', crossline: 'Crossline' }[kind],
    range: [first - half, last + half],
  } as const;
  const down = { title: 'Time (ms)', range: [1000 * endTime(time), 1000 * time.start] } as const;
  return sectionFigure({ caption, width: 520, height: 560, x: across, y: down }, samples, time.samples, clip);
}

async function velocitiesOf(
  job: Job,
  project: Project,
  iteration: Iteration,
  source: TraceSource,
): Promise<{ velocity: VelocityField; origin: string; warning?: string }> {
  let warning: string | undefined;
  const picks = savedPicks(project, iteration.corrections, (message) => (warning = message));
  if (picks) return { velocity: picks, origin: "the project's velocity picks", warning };
  if (iteration.velocity) return { velocity: iteration.velocity, origin: "the solve's velocities" };
  const picked = await pickVelocities(job, source);
  return { velocity: picked.field, origin: 'automatic velocity picks', warning: weaknessOf(picked) };
}

/**
 * CMP stacks of a line, or of a 3D survey's middle inline, without and with the statics, through one flow and at one
 * velocity; and those velocities.
 */
export async function stackFigures(
  job: Job,
  project: Project,
  iteration: Iteration,
): Promise<Record<'stacks' | 'velocities', Html> & { warning?: string }> {
  const { opened } = project;
  const { survey } = opened;
  const basis = await withFlow(job.part(0, 0), opened, basisOf(project, iteration));
  const moved = onDatumOf(noCorrections(survey), iteration.corrections);
  const corrected = await processedSource(job.part(0, 0.1), survey, basis);
  const { velocity, origin, warning } = await velocitiesOf(job.part(0.1, 0.4), project, iteration, corrected);
  const options = {
    by: 'cmp',
    mute: project.stackMute(),
    velocity,
    keys: lineOfBins(survey.bins, 'inline', Math.floor(survey.bins.rows / 2)),
    agc: viewingAgc(survey, basis.flow),
    gamma: iteration.parameters.wave === 'ps' ? (iteration.parameters.gamma as number) : undefined,
  } as const;
  const before = await stack(job.part(0.4, 0.7), surveySource(survey, moved, corrected), options);
  const after = await stack(job.part(0.7, 1), corrected, options);
  const clip = clipOf(after.samples);
  const gain = fixed(dot(after.samples, after.samples) / dot(before.samples, before.samples), 2);
  const processing = options.agc ? 'AGC,' : corrected.processing && 'the flow,';
  const stacks = html`<p>
      CMP
      stacks${is3d(survey) && ` from ${binName(survey.bins, options.keys[0])} to ${binName(survey.bins, options.keys.at(-1)!)}`},
      both ${moved && 'on one datum and '}with ${processing}${options.mute && ' the picked mute,'} ${origin} and the
      same clip. Peaks are black. ${gain && `The statics change the stack's power by a factor of ${gain}.`}
    </p>
    <div class="pair">${section('Before', survey, before, clip)}${section('After', survey, after, clip)}</div>`;
  return { stacks, velocities: velocityFigure(velocity, survey.time, opened.unit, origin), warning };
}
