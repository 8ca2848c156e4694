import { ArrowDownNarrowWide } from 'lucide-react';
import { useLayoutEffect, type ReactNode } from 'react';
import type { GatherChoice } from '../../core/views/gather.ts';
import { Segmented, Toggle } from '../controls/buttons.tsx';
import { ToolbarDivider, View } from '../controls/layout.tsx';
import { Placeholder } from '../controls/messages.tsx';
import { formatValue } from '../seismic/axes.ts';
import { BeforeAfter } from '../seismic/before-after.tsx';
import { binName, LineControls, placeOfKey, WithBinGrid, type BinGrid } from '../seismic/bin-grid.tsx';
import { DisplayControls } from '../seismic/display-controls.tsx';
import { LengthField } from '../seismic/length-field.tsx';
import { nearestOccupied } from '../seismic/nearest.ts';
import { Stepper } from '../seismic/stepper.tsx';
import { setPrestackDisplay, usePrestackDisplay } from '../seismic/view-store.ts';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { useBin, useLine, useStation } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { setPreviewReference, useWorkbench } from '../state/store.ts';
import { CspPanes } from './csp-panes.tsx';
import type { Labelling } from './gather-labels.ts';
import { answerSelection, GATHER_NAMES, showGather, sortOf, useGathers, type GatherKind } from './gather-store.ts';
import { MoveoutControls } from './moveout-controls.tsx';
import { useIterations } from './pane-headings.ts';
import { PlotControls } from './plot-controls.tsx';
import { TracePanes } from './trace-panes.tsx';

const KINDS = Object.entries(GATHER_NAMES).map(([value, label]) => ({ value: value as GatherKind, label }));
const NO_KEYS = new Int32Array();

function keyName(
  { grid, stations, perMetre }: Labelling,
  kind: GatherChoice['kind'],
  key: number,
  offsets?: Float64Array,
): string {
  if (kind === 'offset') return formatValue((offsets?.[key] ?? 0) * perMetre);
  return kind === 'cmp' ? binName(grid, key) : stations[kind].ids[key];
}

function PaneControls(): ReactNode {
  const { kind, showing, editingWindow } = useGathers();
  const withReference = useWorkbench((state) => state.previewReference);
  const disabled = kind === 'csp';
  return (
    <>
      <BeforeAfter
        value={showing}
        disabled={useIterations().length < 2}
        onChange={(chosen) => useGathers.setState({ showing: chosen })}
      />
      <Toggle
        label="Reference"
        title="What the next solve would correlate these traces with"
        disabled={disabled}
        value={withReference}
        onChange={setPreviewReference}
      />
      <Toggle
        label="Window"
        title="Drag the correlation window and the mute"
        disabled={disabled}
        value={editingWindow}
        onChange={(on) => useGathers.setState({ editingWindow: on })}
      />
    </>
  );
}

function Gathers({ grid }: { grid: BinGrid }): ReactNode {
  const labelling = { ...useProject(), grid };
  const settings = useGathers();
  const { kind, byOffset, aperture = grid.apertures.stepping } = settings;
  const bin = useBin(grid);
  const { line, onChange: showLine } = useLine(grid);
  const sort = sortOf(kind);
  const listed = useCall('gatherKeys', { kind: sort, line: sort === 'offset' ? line : undefined });
  const list = listed.input?.kind === sort ? listed.data : undefined;
  const keys = list?.keys ?? NO_KEYS;
  const station = useStation(sort === 'receiver' ? sort : 'source');
  const wanted =
    sort === 'cmp' ? nearestOccupied(grid, bin) : sort === 'offset' ? (settings.offsetKey ?? keys[0]) : station;
  const place = placeOfKey(keys, wanted);
  const ofStation = sort === 'source' || sort === 'receiver';
  // A station with no live traces is not in the list, and is shown as empty rather than as its neighbour.
  const choice = { kind: sort, key: ofStation ? wanted : keys[place], line, byOffset: ofStation && byOffset };
  const titleOf = ({ kind: shown, key }: GatherChoice): string =>
    `${GATHER_NAMES[shown]} ${keyName(labelling, shown, key, list?.offsets)}${shown === 'offset' ? ` ${labelling.unit}` : ''}`;

  const toolbar = (
    <>
      <Segmented
        label="Gather"
        value={kind}
        options={KINDS}
        onChange={(chosen) => useGathers.setState({ kind: chosen })}
      />
      <Stepper
        noun="gather"
        slider
        count={keys.length}
        place={place}
        nameAt={(at) => keyName(labelling, sort, keys[at], list?.offsets)}
        onChange={(at) => keys.length && showGather(kind, keys[at])}
      />
      {kind === 'offset' && <LineControls grid={grid} line={line} onChange={showLine} />}
      {kind === 'csp' && (
        <LengthField
          label="Aperture"
          value={aperture}
          onChange={(metres) => useGathers.setState({ aperture: metres })}
        />
      )}
      {ofStation && (
        <Toggle
          icon={ArrowDownNarrowWide}
          label="Sort by absolute offset"
          value={byOffset}
          onChange={(on) => useGathers.setState({ byOffset: on })}
        />
      )}
      <ToolbarDivider />
      <PaneControls />
      <MoveoutControls />
      <PlotControls />
      <ToolbarDivider />
      <DisplayControls display={usePrestackDisplay()} onChange={setPrestackDisplay} />
    </>
  );
  return (
    <View toolbar={toolbar}>
      {!list && <Pending call={listed} />}
      {list && keys.length === 0 && <Placeholder message="This line of bins has no traces." />}
      {keys.length > 0 && kind === 'csp' && <CspPanes labelling={labelling} bin={choice.key} aperture={aperture} />}
      {keys.length > 0 && kind !== 'csp' && <TracePanes labelling={labelling} choice={choice} titleOf={titleOf} />}
    </View>
  );
}

export function GathersView(): ReactNode {
  const station = useWorkbench((state) => state.station);
  useLayoutEffect(answerSelection, [station]);
  return <WithBinGrid>{(grid) => <Gathers grid={grid} />}</WithBinGrid>;
}
