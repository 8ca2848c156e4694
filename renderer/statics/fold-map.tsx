import { useMemo, type ReactNode } from 'react';
import type { BinTable } from '../../core/workbench/stations.ts';
import { sequentialScale } from '../plots/colour-scale.ts';
import type { MapLayer } from '../plots/map-drawing.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { scaled } from './side-figures.ts';

function binLayer({ x, y, fold, columns, rows }: BinTable, perMetre: number): MapLayer & { values: Float64Array } {
  return {
    label: 'Bins',
    colour: 'transparent',
    shape: rows > 1 && columns > 1 ? { columns } : 'square',
    x: scaled(x, perMetre),
    y: scaled(y, perMetre),
    values: new Float64Array(fold).map((traces) => traces || NaN),
  };
}

export function FoldMap(): ReactNode {
  const { unit, perMetre } = useProject();
  const binFold = useCall('binFold', {});
  const { data } = binFold;
  const drawn = useMemo(() => {
    const layer = data && binLayer(data, perMetre);
    return layer && { layers: [layer], scale: sequentialScale(layer.values) };
  }, [data, perMetre]);
  if (!data || !drawn) return <Pending call={binFold} />;
  const describe = ({ index: bin }: { index: number }): string => {
    const [row, column] = [Math.floor(bin / data.columns) + 1, (bin % data.columns) + 1];
    return `${data.rows > 1 ? `Inline ${row}, crossline` : 'CMP'} ${column} · fold ${data.fold[bin]}`;
  };
  return <MapPlot title="CMP fold" unit={unit} {...drawn} describe={describe} />;
}
