import { useMemo, type ReactNode } from 'react';
import { binName } from '../../core/survey/numbering.ts';
import type { BinTable } from '../../core/workbench/service/stations.ts';
import { capitalise, formatNumber } from '../controls/format.ts';
import { sequentialScale } from '../plots/colour-scale.ts';
import type { MapLayer } from '../plots/map-drawing.ts';
import { MapPlot } from '../plots/map-plot.tsx';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { showBin } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { scaled } from './side-figures.ts';

function binLayer(
  { x, y, fold, columns, rows }: BinTable,
  perMetre: number,
  lengths?: Float32Array,
): MapLayer & { values: Float64Array } {
  return {
    label: 'Bins',
    colour: 'transparent',
    shape: rows > 1 && columns > 1 ? { columns } : 'square',
    x: scaled(x, perMetre),
    y: scaled(y, perMetre),
    values: lengths ? scaled(lengths, perMetre) : new Float64Array(fold).map((traces) => traces || NaN),
  };
}

/** The fold of each bin, or a length in metres. A click moves the views there. */
export function BinMap({ title = 'CMP fold', lengths }: { title?: string; lengths?: Float32Array }): ReactNode {
  const { unit, perMetre } = useProject();
  const binFold = useCall('binFold', {});
  const { data } = binFold;
  const drawn = useMemo(() => {
    const layer = data && binLayer(data, perMetre, lengths);
    return layer && { layers: [layer], scale: sequentialScale(layer.values) };
  }, [data, perMetre, lengths]);
  if (!data || !drawn) return <Pending call={binFold} />;
  const describe = ({ index: bin }: { index: number }): string => {
    const length = lengths ? ` · ${formatNumber(lengths[bin] * perMetre)} ${unit}` : '';
    return `${capitalise(binName(data, bin))} · fold ${data.fold[bin]}${length}`;
  };
  return <MapPlot title={title} axes={unit} onPick={({ index }) => showBin(index)} {...drawn} describe={describe} />;
}
