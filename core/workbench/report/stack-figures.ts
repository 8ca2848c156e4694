import type { Job } from '../../base/job.ts';
import { clamp, dot, quantile } from '../../base/numbers.ts';
import { fixed } from '../../base/wording.ts';
import type { StackMute } from '../../moveout/mute.ts';
import { periodOf, pickVelocities } from '../../moveout/pick-velocities.ts';
import { lineOfBins, stack, type Stack } from '../../moveout/stack.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import type { Iteration } from '../../project/iterations.ts';
import { endTime } from '../../signal/time-axis.ts';
import { noCorrections } from '../../survey/corrections.ts';
import { binName, binNumber, type BinNumberKind } from '../../survey/numbering.ts';
import { is3d, type Survey } from '../../survey/survey.ts';
import { surveySource } from '../../survey/trace-source.ts';
import { onDatumOf } from '../../views/one-datum.ts';
import { chart, type Scale } from './chart.ts';
import { html, type Html } from './html.ts';
import { greyPng } from './png.ts';

const AGC_PERIODS = 16;
const LARGEST_IMAGE = 2000;
const CLIP_SHARE = 0.99;

function section(caption: string, survey: Survey, { time, keys, samples }: Stack, clip: number): Html {
  const [width, height] = [Math.min(keys.length, LARGEST_IMAGE), Math.min(time.samples, LARGEST_IMAGE)];
  const png = greyPng(width, height, (column, row) => {
    const [trace, sample] = [Math.floor((column * keys.length) / width), Math.floor((row * time.samples) / height)];
    return 127.5 * (1 - clamp(samples[trace * time.samples + sample] / clip, -1, 1));
  });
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
  const draw = (x: Scale, y: Scale): Html => {
    const [[left, right], [bottom, top]] = [x.range(), y.range()];
    return html`<image
      x="${left}"
      y="${top}"
      width="${right - left}"
      height="${bottom - top}"
      preserveAspectRatio="none"
      href="data:image/png;base64,${png.toString('base64')}"
    />`;
  };
  return chart({ caption, width: 520, height: 560, x: across, y: down }, draw);
}

/** CMP stacks of a line, or of a 3D survey's middle inline, without and with the statics, at one velocity and gain. */
export async function stackFigures(
  job: Job,
  survey: Survey,
  iteration: Iteration,
  picks?: VelocityField,
  mute?: StackMute,
): Promise<Html> {
  const moved = onDatumOf(noCorrections(survey), iteration.corrections);
  const [recorded, corrected] = [surveySource(survey, moved), surveySource(survey, iteration.corrections)];
  const velocity = picks ?? iteration.velocity ?? (await pickVelocities(job.part(0, 0.4), corrected)).field;
  const inline = Math.floor(survey.bins.rows / 2);
  const options = {
    by: 'cmp',
    mute,
    velocity,
    keys: lineOfBins(survey.bins, 'inline', inline),
    agc: AGC_PERIODS * periodOf(surveySource(survey)),
    gamma: iteration.parameters.wave === 'ps' ? (iteration.parameters.gamma as number) : undefined,
  } as const;
  const before = await stack(job.part(0.4, 0.7), recorded, options);
  const after = await stack(job.part(0.7, 1), corrected, options);
  const clip = quantile(after.samples.map(Math.abs), CLIP_SHARE) || 1;
  const gain = fixed(dot(after.samples, after.samples) / dot(before.samples, before.samples), 2);
  const origin = picks
    ? "the project's velocity picks"
    : iteration.velocity
      ? "the solve's velocities"
      : 'automatic velocity picks';
  return html`<p>
      CMP
      stacks${is3d(survey) && ` from ${binName(survey.bins, options.keys[0])} to ${binName(survey.bins, options.keys.at(-1)!)}`},
      both ${moved && 'on one datum and '}with AGC,${mute && ' the picked mute,'} ${origin} and the same clip. Peaks are
      black. ${gain && `The statics change the stack's power by a factor of ${gain}.`}
    </p>
    <div class="pair">${section('Before', survey, before, clip)}${section('After', survey, after, clip)}</div>`;
}
