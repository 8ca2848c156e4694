import { useMemo, useState, type ComponentProps, type ReactNode } from 'react';
import { Segmented } from '../controls/buttons.tsx';
import { Select } from '../controls/fields.tsx';
import { capitalise } from '../controls/format.ts';
import { Measured, Spacer, Split, View } from '../controls/layout.tsx';
import type { Size } from '../controls/use-size.ts';
import { useStrip } from '../import/line-strip.ts';
import { boundsOf, type MapCamera } from '../plots/map-frame.ts';
import { Pending } from '../service/pending.tsx';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { BinMap } from './bin-map.tsx';
import { FindStation } from './find-station.tsx';
import { Histogram } from './histogram.tsx';
import { PartSelect } from './part-select.tsx';
import { CorrelationProfile, FigureProfile, PartsProfile, StaticsProfile } from './profiles.tsx';
import type { IterationData, SideFigures } from './side-figures.ts';
import { FIGURES, useStaticsSettings } from './statics-settings.ts';
import { StationMap } from './station-map.tsx';
import { StationTable } from './station-table.tsx';
import { useFigures } from './use-figures.ts';
import { useStationZoom } from './use-station-zoom.ts';
import { Verdict } from './verdict.tsx';
import './statics.css';

const optionsOf = <Value extends string>(values: readonly Value[]): { value: Value; label: string }[] =>
  values.map((value) => ({ value, label: capitalise(value) }));

const SIDE_CHOICES = [
  { value: 'both', label: 'Both' },
  { value: 'source', label: 'Sources' },
  { value: 'receiver', label: 'Receivers' },
] as const;

/** In pixels. A narrower view leaves out its small map, and a lower one has room for only three profiles. */
const ROOMY = { width: 1000, height: 700 };

const set = useStaticsSettings.setState;

export function StaticsView(): ReactNode {
  const { is3d, stations } = useProject();
  const { form = is3d ? 'maps' : 'profiles', sides: chosen, figure, lowest, axis } = useStaticsSettings();
  const hasMap = !useStrip(stations) || is3d;
  const compared = useWorkbench((state) => (state.compared === state.iteration ? 0 : state.compared));
  const after = useFigures(useWorkbench((state) => state.iteration));
  const before = useFigures(compared || undefined, after.sides?.[0].part);
  const sides = useMemo(
    () => after.sides?.filter(({ side }) => chosen === 'both' || side === chosen),
    [after.sides, chosen],
  );

  const toolbar = (
    <>
      {hasMap && (
        <Segmented
          label="Form"
          value={form}
          options={optionsOf(['profiles', 'maps'] as const)}
          onChange={(value) => set({ form: value })}
        />
      )}
      <Segmented label="Stations" value={chosen} options={SIDE_CHOICES} onChange={(value) => set({ sides: value })} />
      {after.data && <PartSelect label="Part" iteration={after.data} />}
      {form === 'maps' ? (
        <Select
          label="Map of"
          value={figure}
          options={optionsOf(FIGURES)}
          onChange={(value) => set({ figure: value })}
        />
      ) : (
        <Select
          label="Below"
          value={lowest ?? ''}
          options={[{ value: '', label: 'Auto' }, ...optionsOf(FIGURES.filter((each) => each !== 'statics'))]}
          onChange={(value) => set({ lowest: value || undefined })}
        />
      )}
      {!is3d && (
        <Segmented
          label="Axis"
          value={axis}
          options={optionsOf(['distance', 'station'] as const)}
          onChange={(value) => set({ axis: value })}
        />
      )}
      <Spacer />
      <FindStation />
    </>
  );
  const { data } = after;
  if (!data || !sides)
    return (
      <View toolbar={toolbar}>
        <Pending call={after} />
      </View>
    );
  const datum = Object.entries(data.datumFacts).map(([name, value]) => `${name}: ${value}`);
  return (
    <View toolbar={toolbar}>
      <Verdict id={data.id} offersSolve />
      {datum.length > 0 && <p className="muted ellipsis datum-line">{datum.join('  ·  ')}</p>}
      <Measured>
        {(size) => <Plots {...{ size, form, hasMap, sides }} before={before.sides} panel={data.panel} />}
      </Measured>
    </View>
  );
}

interface PlotsProps extends Pick<IterationData, 'panel'> {
  readonly size: Size;
  readonly form: 'profiles' | 'maps';
  /** A line that is nearly straight has none: its profiles say it all. */
  readonly hasMap: boolean;
  readonly sides: readonly SideFigures[];
  readonly before?: readonly SideFigures[];
}

function Plots({ sides, before, hasMap, ...shared }: PlotsProps): ReactNode {
  const camera = useState<MapCamera>();
  const bounds = useMemo(() => boundsOf(sides), [sides]);
  const scaleWith = useMemo(() => [...sides, ...(before ?? [])], [sides, before]);
  const withMap = hasMap && shared.size.width >= ROOMY.width;
  const columns = sides.map((figures) => (
    <SideColumn
      key={figures.side}
      {...{ figures, scaleWith }}
      before={before?.find(({ side }) => side === figures.side)}
      map={{ camera, bounds, scaleWith: sides }}
      {...shared}
    />
  ));
  const summaries = (
    <Split
      id="statics-summaries"
      panes={[
        withMap && {
          id: 'map',
          content: shared.form === 'maps' ? <BinMap /> : <StationMap sides={sides} figure="statics" />,
        },
        { id: 'histogram', content: <Histogram sides={sides} /> },
        { id: 'table', size: withMap ? '44%' : '64%', content: <StationTable sides={sides} /> },
      ]}
    />
  );
  return (
    <Split
      id="statics"
      direction="vertical"
      panes={[
        { id: 'sides', content: <div className="side-columns grow">{columns}</div> },
        { id: 'summaries', size: '27%', content: summaries },
      ]}
    />
  );
}

interface ColumnProps extends Pick<PlotsProps, 'size' | 'form' | 'panel'> {
  readonly figures: SideFigures;
  readonly scaleWith: readonly SideFigures[];
  readonly before?: SideFigures;
  readonly map: Pick<ComponentProps<typeof StationMap>, 'camera' | 'bounds' | 'scaleWith'>;
}

function SideColumn({ size, form, figures, scaleWith, before, panel, map }: ColumnProps): ReactNode {
  const { figure, lowest } = useStaticsSettings();
  const shared = { figures, scaleWith, zoom: useStationZoom(figures) };
  const alone = useMemo(() => [figures], [figures]);
  if (form === 'maps') {
    return (
      <div className="side-column column maps">
        <StationMap sides={alone} figure={figure} {...map} />
        {panel && <CorrelationProfile {...shared} panel={panel} labelled />}
      </div>
    );
  }
  const withParts = figures.parts.length > 0;
  const below = lowest ?? (withParts && panel && size.height < ROOMY.height ? undefined : 'fold');
  return (
    <div className={`side-column column ${below ? 'with-figure' : ''}`}>
      {withParts && <PartsProfile {...shared} />}
      <StaticsProfile {...shared} before={before} />
      {panel && <CorrelationProfile {...shared} panel={panel} labelled={!below} />}
      {below && <FigureProfile {...shared} figure={below} labelled />}
    </div>
  );
}
