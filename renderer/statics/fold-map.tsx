import { useMemo, type ReactNode } from 'react';
import type { BinTable } from '../../core/workbench/stations.ts';
import { sequentialScale } from '../plots/colour-scale.ts';
import type { MapLayer } from '../plots/map-drawing.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';

/** The bins that have traces: as the cells of a grid, or as marks along a line. */
function binLayer(
  { x, y, fold, columns, rows }: BinTable,
  perMetre: number,
): MapLayer & { bins: Int32Array; values: Int32Array } {
  const bins = fold.map((_, bin) => bin).filter((bin) => fold[bin] > 0);
  const place = (values: Float64Array): Float64Array => Float64Array.from(bins, (bin) => values[bin] * perMetre);
  const towards = (bin: number): [number, number] => [(x[bin] - x[0]) * perMetre, (y[bin] - y[0]) * perMetre];
  const grid = rows > 1 && columns > 1;
  return {
    label: 'Bins',
    colour: 'transparent',
    shape: grid ? 'cell' : 'square',
    sides: grid ? [towards(1), towards(columns)] : undefined,
    x: place(x),
    y: place(y),
    values: bins.map((bin) => fold[bin]),
    bins,
  };
}

export function FoldMap(): ReactNode {
  const { perMetre } = useProject();
  const binFold = useCall('binFold', {});
  const { data } = binFold;
  const drawn = useMemo(() => {
    const layer = data && binLayer(data, perMetre);
    return layer && { layers: [layer], scale: sequentialScale(layer.values) };
  }, [data, perMetre]);
  if (!data || !drawn) return <Pending call={binFold} />;
  const describe = ({ index }: { index: number }): string => {
    const bin = drawn.layers[0].bins[index];
    const [row, column] = [Math.floor(bin / data.columns) + 1, (bin % data.columns) + 1];
    return `${data.rows > 1 ? `Inline ${row}, crossline` : 'CMP'} ${column} · fold ${data.fold[bin]}`;
  };
  return <MapPlot title="CMP fold" {...drawn} describe={describe} />;
}
