import { useMemo, type ReactNode } from 'react';
import { quantile } from '../../core/base/numbers.ts';
import type { Slice } from '../../core/imaging/slices.ts';
import { formatNumber } from '../controls/format.ts';
import { Split } from '../controls/layout.tsx';
import { WithColourBar } from '../plots/colour-bar.tsx';
import { DEFAULT_DISPLAY, type Display } from '../seismic/display.ts';
import { numberOfLine, type LineNumbers } from '../seismic/line-numbers.ts';
import type { Overlay } from '../seismic/overlays.ts';
import type { TraceAxis } from '../seismic/seismic-data.ts';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import { dipEditor, dipPicksIn } from './dip-picks.ts';
import { quantityIn } from './feet.ts';
import type { SliceChoice } from './places.ts';
import { useImaging, type Run } from './settings.ts';
import type { Slices } from './use-slices.ts';

const ATTRIBUTE_DISPLAY: Display = { ...DEFAULT_DISPLAY, colourMap: 'rainbow' };

/** Gain and filters are set in ms and Hz. On a depth axis they act as at 2000 m/s, where a ms is a metre. */
function inDepth({ agcWindow, lowCut, highCut, ...others }: Display): Display {
  return {
    ...others,
    agcWindow: 1000 * agcWindow,
    lowCut: lowCut && lowCut / 1000,
    highCut: highCut && highCut / 1000,
  };
}

/** Leaves a few wild values out, so that they do not wash out the rest. */
function attributeRange(samples: Float32Array): [number, number] {
  const step = Math.ceil(samples.length / 20_000);
  const some = samples.filter((_, at) => at % step === 0);
  const [low, high] = [quantile(some, 0.01), quantile(some, 0.99)];
  return [low, high > low ? high : low + 1];
}

/** An image's traces need not be at the survey's CDPs, so a 2D line is labelled by distance. */
function traceAxis(
  { across: { kind, values }, x, y }: Slice,
  numbers: LineNumbers | undefined,
  unit: string,
  perMetre: number,
): TraceAxis {
  if (kind === 'offset') return { title: `Offset (${unit})`, values: values.map((metres) => metres * perMetre) };
  if (kind === 'trace') return { title: 'Trace', values };
  if (numbers) return { title: numbers.title, values: values.map((value) => numberOfLine(numbers, value - 1)) };
  let metres = 0;
  const distances = x.map(
    (_, trace) => (metres += trace && Math.hypot(x[trace] - x[trace - 1], y[trace] - y[trace - 1])),
  );
  return { title: `Distance (${unit})`, values: distances.map((distance) => distance * perMetre) };
}

interface PaneProps extends Pick<Slices, 'goTo'> {
  readonly run: Run;
  readonly choice: SliceChoice;
  /** The gather that is shown beside this line, which a click on the line changes. */
  readonly gather?: SliceChoice;
}

function SlicePane({ run, choice, gather, goTo }: PaneProps): ReactNode {
  const { unit, perMetre, is3d } = useProject();
  const { selection } = usePalette();
  const chosen = useImaging((state) => state.display);
  const pickingDips = useImaging((state) => state.pickingDips);
  const dipPicks = useImaging((state) => dipPicksIn(state.parameters[run.method]));
  const { section, kind, index } = choice;
  const loaded = useCall('imagingSlice', { run: run.id, section, kind, index }, run.created);
  const slice = loaded.data;
  const { name, role, datum } = run.sections[section];
  const { label, factor } = quantityIn(unit, name);
  const data = useMemo(
    () =>
      slice && {
        samples: factor === 1 ? slice.samples : slice.samples.map((value) => value * factor),
        time: slice.axis,
      },
    [slice, factor],
  );
  const range = useMemo(() => (data && role === 'attribute' ? attributeRange(data.samples) : undefined), [data, role]);
  const isDepth = slice?.axis.domain === 'depth';
  const display = useMemo(() => (isDepth ? inDepth(chosen) : chosen), [isDepth, chosen]);
  if (!slice || !data || loaded.error) return <Pending call={loaded} />;

  const length = (metres: number): string => formatNumber(metres * perMetre);
  const place = (trace: number): string => `x ${length(slice.x[trace])}, y ${length(slice.y[trace])} ${unit}`;
  const { kind: counted, values } = slice.across;
  const across = traceAxis(slice, is3d ? choice.along : undefined, unit, perMetre);
  const marked = gather ? values.indexOf(gather.place + 1) : -1;
  const overlays: Overlay[] = marked < 0 ? [] : [{ kind: 'trace', trace: marked, colour: selection }];
  const dips = pickingDips && slice.moveout ? dipEditor(slice, run.method, dipPicks) : undefined;
  const notes = [
    (choice.count > 1 || is3d) && `${choice.title} ${choice.nameAt(choice.place)}`,
    kind === 'gather' && place(0),
    datum !== undefined && role !== 'gathers' && `datum ${length(datum)} ${unit}`,
  ];
  return (
    <WithColourBar colourMap={ATTRIBUTE_DISPLAY.colourMap} range={range}>
      <SeismicPanel
        title={label}
        note={notes.filter(Boolean).join(', ')}
        data={data}
        across={across}
        down={isDepth ? { title: 'Depth', unit, scale: perMetre } : undefined}
        display={range ? ATTRIBUTE_DISPLAY : display}
        range={range}
        overlays={dips?.overlays ?? overlays}
        describeTrace={
          counted === 'offset'
            ? undefined
            : (trace) =>
                `${slice.names?.[trace] ?? `${is3d ? across.title : 'Trace'} ${values[trace]}`}, ${place(trace)}`
        }
        onPick={dips?.add}
        onClick={gather && (({ trace }) => goTo(gather, values[Math.round(trace)] - 1))}
      />
    </WithColourBar>
  );
}

export function SectionPanes({ run, main, beside, goTo }: { run: Run } & Slices): ReactNode {
  const gather = beside?.onLine ? beside : undefined;
  // A pane keeps its zoom from one run to the next while they cover the same ground.
  const keyOf = ({ section, kind }: SliceChoice): string => {
    const { axis, columns } = run.sections[section];
    return `${kind} ${axis.domain} ${axis.start} ${columns}`;
  };
  return (
    <Split
      id="imaging-sections"
      panes={[
        { id: 'main', content: <SlicePane key={keyOf(main)} run={run} choice={main} gather={gather} goTo={goTo} /> },
        beside && {
          id: 'gather',
          size: '30%',
          content: <SlicePane key={keyOf(beside)} run={run} choice={beside} goTo={goTo} />,
        },
      ]}
    />
  );
}
