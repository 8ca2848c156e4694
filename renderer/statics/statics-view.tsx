import { useMemo, useRef, useState, type ComponentProps, type ReactNode } from 'react';
import { create } from 'zustand';
import type { Side } from '../../core/survey/survey.ts';
import { Segmented } from '../controls/buttons.tsx';
import { Select } from '../controls/fields.tsx';
import { capitalise } from '../controls/format.ts';
import { Spacer, Split, View } from '../controls/layout.tsx';
import { useSize } from '../controls/use-size.ts';
import { boundsOf, type MapCamera } from '../plots/map-frame.ts';
import { Pending } from '../service/pending.tsx';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { FindStation } from './find-station.tsx';
import { FoldMap } from './fold-map.tsx';
import { Histogram } from './histogram.tsx';
import { CorrelationProfile, FoldProfile, StaticsProfile } from './profiles.tsx';
import type { IterationData, SideFigures } from './side-figures.ts';
import { MAP_FIGURES, StationMap, type MapFigure } from './station-map.tsx';
import { StationTable } from './station-table.tsx';
import { useFigures } from './use-figures.ts';
import { useStationZoom } from './use-station-zoom.ts';
import { Verdict } from './verdict.tsx';
import './statics.css';

interface Settings {
  /** By default, maps for a 3D survey and profiles for a line. */
  readonly form?: 'profiles' | 'maps';
  readonly sides: Side | 'both';
  readonly figure: MapFigure;
}

const useSettings = create<Settings>(() => ({ sides: 'both', figure: 'statics' }));

const FORMS = [
  { value: 'profiles', label: 'Profiles' },
  { value: 'maps', label: 'Maps' },
] as const;
const SIDE_CHOICES = [
  { value: 'both', label: 'Both' },
  { value: 'source', label: 'Sources' },
  { value: 'receiver', label: 'Receivers' },
] as const;
/** Narrower than this, in pixels, the view leaves out its small map. */
const ROOMY = 1000;

export function StaticsView(): ReactNode {
  const { is3d } = useProject();
  const { form = is3d ? 'maps' : 'profiles', sides: chosen, figure } = useSettings();
  const compared = useWorkbench((state) => (state.compared === state.iteration ? 0 : state.compared));
  const after = useFigures(useWorkbench((state) => state.iteration));
  const before = useFigures(compared || undefined);
  const sides = useMemo(
    () => after.sides?.filter(({ side }) => chosen === 'both' || side === chosen),
    [after.sides, chosen],
  );

  const toolbar = (
    <>
      <Segmented
        label="Form"
        value={form}
        options={FORMS}
        onChange={(value) => useSettings.setState({ form: value })}
      />
      <Segmented
        label="Stations"
        value={chosen}
        options={SIDE_CHOICES}
        onChange={(value) => useSettings.setState({ sides: value })}
      />
      <Select
        label="Map of"
        value={figure}
        options={MAP_FIGURES.map((value) => ({ value, label: capitalise(value) }))}
        onChange={(value) => useSettings.setState({ figure: value })}
      />
      <Spacer />
      <FindStation />
    </>
  );
  return (
    <View toolbar={toolbar}>
      {after.data && sides ? (
        <>
          <Verdict id={after.data.id} />
          <Plots form={form} figure={figure} sides={sides} before={before.sides} panel={after.data.panel} />
        </>
      ) : (
        <Pending call={after} />
      )}
    </View>
  );
}

interface PlotsProps extends Required<Omit<Settings, 'sides'>>, Pick<IterationData, 'panel'> {
  readonly sides: readonly SideFigures[];
  readonly before?: readonly SideFigures[];
}

function Plots({ sides, before, ...shared }: PlotsProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const { width } = useSize(frame);
  const camera = useState<MapCamera>();
  const bounds = useMemo(() => boundsOf(sides), [sides]);
  const map = shared.form === 'maps' ? <FoldMap /> : <StationMap sides={sides} figure={shared.figure} />;
  const columns = sides.map((figures) => (
    <SideColumn
      key={figures.side}
      figures={figures}
      before={before?.find(({ side }) => side === figures.side)}
      map={{ camera, bounds }}
      {...shared}
    />
  ));
  const summaries = (
    <Split
      id="statics-summaries"
      panes={[
        width >= ROOMY && { id: 'map', content: map },
        { id: 'histogram', content: <Histogram sides={sides} /> },
        { id: 'table', size: width >= ROOMY ? '38%' : '60%', content: <StationTable sides={sides} /> },
      ]}
    />
  );
  return (
    <div ref={frame} className="column grow">
      {width > 0 && (
        <Split
          id="statics"
          direction="vertical"
          panes={[
            { id: 'sides', content: <div className="side-columns grow">{columns}</div> },
            { id: 'summaries', size: '30%', content: summaries },
          ]}
        />
      )}
    </div>
  );
}

interface ColumnProps extends Omit<PlotsProps, 'sides' | 'before'> {
  readonly figures: SideFigures;
  readonly before?: SideFigures;
  readonly map: Pick<ComponentProps<typeof StationMap>, 'camera' | 'bounds'>;
}

function SideColumn({ form, figure, figures, before, panel, map }: ColumnProps): ReactNode {
  const zoom = useStationZoom(figures);
  const alone = useMemo(() => [figures], [figures]);
  const profiles = form === 'profiles';
  return (
    <div className={`side-column column ${form}`}>
      {profiles ? (
        <StaticsProfile figures={figures} before={before} zoom={zoom} />
      ) : (
        <StationMap sides={alone} figure={figure} {...map} />
      )}
      {panel && <CorrelationProfile figures={figures} panel={panel} zoom={zoom} labelled={!profiles} />}
      {profiles && <FoldProfile figures={figures} zoom={zoom} labelled />}
    </div>
  );
}
