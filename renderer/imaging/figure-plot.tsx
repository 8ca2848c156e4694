import { useMemo, useRef, useState, type PointerEvent, type ReactNode } from 'react';
import type { Figure } from '../../core/imaging/figure.ts';
import { useSize } from '../controls/use-size.ts';
import { PlotFrame } from '../plots/plot-frame.tsx';
import { useProject } from '../state/project.ts';
import { usePalette } from '../state/theme.ts';
import { figureIn } from './feet.ts';
import { CURVE_COLOURS, figureDrawing, figureScales, svgDocument, type FigureStyle } from './figure-svg.ts';

const raster: FigureStyle['raster'] = (width, height, greyAt) => {
  const pixels = new ImageData(width, height);
  for (let at = 0; at < width * height; at++) {
    pixels.data.fill(greyAt(at % width, Math.floor(at / width)), 4 * at, 4 * at + 3);
    pixels.data[4 * at + 3] = 255;
  }
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')!.putImageData(pixels, 0, 0);
  return canvas.toDataURL();
};

export function FigurePlot({ figure: metric }: { figure: Figure }): ReactNode {
  const { unit } = useProject();
  const figure = useMemo(() => figureIn(unit, metric), [unit, metric]);
  const holder = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(holder);
  const { muted, grid } = usePalette();
  const [readout, setReadout] = useState<string>();
  const address = useMemo(() => {
    if (width === 0 || height === 0) return undefined;
    const style = { width, height, text: muted, lines: grid, raster };
    return `data:image/svg+xml,${encodeURIComponent(svgDocument(figureDrawing(figure, style), style))}`;
  }, [figure, width, height, muted, grid]);

  const follow = ({ nativeEvent: { offsetX, offsetY } }: PointerEvent): void => {
    const [x, y] = figureScales(figure, width, height);
    const [across, down] = [x.clamp(true).invert(offsetX), y.clamp(true).invert(offsetY)].map((value) =>
      Number(value.toPrecision(4)),
    );
    setReadout(`${figure.x.label} ${across}, ${figure.y.label} ${down}`);
  };
  const legend = figure.curves.map(({ name }, index) => ({
    label: name,
    colour: CURVE_COLOURS[index % CURVE_COLOURS.length],
  }));
  return (
    <div className="imaging-figure column">
      <PlotFrame title={figure.title} readout={readout} legend={legend.length > 1 ? legend : undefined}>
        <div ref={holder} className="plot-canvas" onPointerMove={follow} onPointerLeave={() => setReadout(undefined)}>
          {address && <img src={address} alt={figure.title} draggable={false} />}
        </div>
      </PlotFrame>
      <p className="muted">{figure.caption}</p>
    </div>
  );
}
