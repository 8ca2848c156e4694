import { Home } from 'lucide-react';
import { useCallback, useEffect, useMemo, useRef, type ReactNode } from 'react';
import { BoxGeometry, EdgesGeometry, LineBasicMaterial, LineSegments } from 'three';
import type { PrestackVolume } from '../../core/views/volume.ts';
import { Button, IconButton } from '../controls/buttons.tsx';
import { Callout } from '../controls/messages.tsx';
import { useSize } from '../controls/use-size.ts';
import { useCanvas, usePixelRatio } from '../seismic/use-canvas.ts';
import { usePrestackDisplay } from '../seismic/view-store.ts';
import { notify } from '../state/notices.ts';
import { useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { AmplitudeObjects } from './amplitude-objects.ts';
import { drawAnnotations, type Annotations } from './annotations.ts';
import { buildCheops, type Scatterpoint } from './cheops.ts';
import type { SliceHit } from './picking.ts';
import { SceneReadout } from './scene-readout.tsx';
import { eachAxis, PRESTACK_SHAPE, type Shape } from './space.ts';
import { homeViewpoint } from './stage.ts';
import { buildModel, buildStatics } from './statics-objects.ts';
import { createTextures } from './textures.ts';
import { useScenePointer } from './use-scene-pointer.ts';
import { useOnStage, useStage } from './use-stage.ts';
import type { SliceLayout } from './volume-controls.tsx';
import { useVolume } from './volume-store.ts';
import './volume.css';

interface VolumeSceneProps extends Pick<Annotations, 'statics' | 'model'> {
  readonly layout: SliceLayout;
  /** Given, and memoised, for a stacked cube. */
  readonly shape?: Shape;
  readonly volume: PrestackVolume;

  readonly scatterpoint?: Scatterpoint;
  readonly onPick?: (hit: SliceHit) => void;
}

function onContextLoss(): void {
  // Ray marching is the likeliest thing to have made the driver give up.
  useVolume.setState({ withCloud: false });
  notify('warning', 'The graphics driver dropped the 3D view, so it is being rebuilt. No work was lost.');
}

function buildOutline(colour: string): LineSegments {
  const edges = new EdgesGeometry(new BoxGeometry().translate(0.5, 0.5, 0.5));
  return new LineSegments(edges, new LineBasicMaterial({ color: colour, transparent: true, opacity: 0.45 }));
}

const leaveBlank = (): void => undefined;

export function VolumeScene({
  volume,
  layout,
  shape,
  statics,
  model,
  scatterpoint,
  onPick,
}: VolumeSceneProps): ReactNode {
  const { space, axes, shares, move } = layout;
  const host = useRef<HTMLDivElement>(null);
  const size = useSize(host);
  const pixelRatio = usePixelRatio();
  const theme = usePalette();
  const display = usePrestackDisplay();
  const station = useWorkbench((state) => state.station);
  const { viewpoint, cubeViewpoint, hidden, withCloud, opacity } = useVolume();
  const slices = useMemo(() => eachAxis((axis) => (hidden[axis] ? undefined : shares[axis])), [hidden, shares]);
  const options = shape
    ? { label: 'Stacked cube', viewpoint: cubeViewpoint, shape }
    : { label: 'Prestack volume', viewpoint, shape: PRESTACK_SHAPE };
  const { stage, failed, retry } = useStage(host, options, onContextLoss);
  const labels = useCanvas(size, leaveBlank);
  const marks = useMemo(() => (statics ? [...statics.marks.source, ...statics.marks.receiver] : []), [statics]);
  const { pointed, handlers } = useScenePointer(stage, { volume, slices, marks }, move, onPick);
  const active = pointed.slice?.axis;

  const amplitudes = useMemo(
    () => new AmplitudeObjects(space, createTextures(volume, display), theme),
    [space, volume, display, theme],
  );
  useOnStage(
    stage,
    useCallback(() => amplitudes, [amplitudes]),
  );
  useOnStage(
    stage,
    useCallback(() => buildOutline(theme.muted), [theme]),
  );
  useOnStage(
    stage,
    useCallback(() => statics && buildStatics(statics, theme), [statics, theme]),
  );
  useOnStage(
    stage,
    useCallback(() => scatterpoint && buildCheops(space, scatterpoint, theme.selection), [space, scatterpoint, theme]),
  );

  useOnStage(
    stage,
    useCallback(() => model && buildModel(model), [model]),
  );

  useEffect(() => {
    if (size.width > 0 && size.height > 0) stage?.resize(size, pixelRatio, theme.background);
  }, [stage, size, pixelRatio, theme]);
  useEffect(() => {
    const selected = station && statics?.marks[station.side][station.index];
    stage?.redraw((draft) => {
      amplitudes.update({ slices, active, scatterpoint, opacity: withCloud ? opacity : 0 }, stage.eye, draft);
      const context = labels.current?.getContext('2d');
      if (context) drawAnnotations(context, size, stage, { space, axes, statics, model, selected, theme });
      return withCloud;
    });
  }, [
    stage,
    amplitudes,
    slices,
    active,
    scatterpoint,
    withCloud,
    opacity,
    labels,
    size,
    space,
    axes,
    statics,
    model,
    station,
    theme,
  ]);

  const cursor = pointed.station ? 'pointer' : pointed.slice ? 'move' : 'grab';
  return (
    <div className="volume-scene column grow">
      <div ref={host} className="volume-host grow" style={{ cursor }} {...handlers}>
        <canvas ref={labels} className="volume-labels" hidden={!stage} aria-hidden />
      </div>
      {stage ? (
        <span className="volume-home">
          <IconButton
            icon={Home}
            label="Reset the viewpoint"
            onClick={() => stage.lookFrom(homeViewpoint(Boolean(shape)))}
          />
        </span>
      ) : (
        failed && (
          <div className="volume-message stack">
            <Callout tone="warning">
              The 3D view needs WebGL 2, which this browser is not giving. With no graphics card, as over VNC, use the
              desktop app or Firefox, or start Chrome with --enable-unsafe-swiftshader. The other views do not need it.
            </Callout>
            <Button onClick={retry}>Try again</Button>
          </div>
        )
      )}
      <SceneReadout pointed={pointed} volume={volume} space={space} axes={axes} />
    </div>
  );
}
