import { useMemo, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { formatNumber } from '../controls/format.ts';
import type { ChartSeries, ChartSpec, Range } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import type { PaneLink } from '../seismic/pane-link.ts';
import type { SeismicData } from '../seismic/seismic-data.ts';
import { usePalette } from '../state/theme.ts';
import { spectrumOf } from './spectrum.ts';

interface SpectrumPlotProps {
  readonly data: SeismicData;
  /** To compare it with: the same traces before a flow, and what that removed. */
  readonly before?: SeismicData;
  readonly removed?: SeismicData;
  readonly link: PaneLink;
}

/** Of the part of a pane that is in sight, before any display gain or filter. */
export function SpectrumPlot({ data, before, removed, link }: SpectrumPlotProps): ReactNode {
  const [across, down] = [useStore(link, (state) => state.across), useStore(link, (state) => state.down)];
  const { accent, muted, warning } = usePalette();
  const spec = useMemo((): ChartSpec => {
    const { hertz, decibels } = spectrumOf(data, { across, down });
    const other = (label: string, colour: string, traces?: SeismicData): ChartSeries[] =>
      traces ? [{ label, colour, values: spectrumOf(traces, { across, down }).decibels, style: 'curve' }] : [];
    return {
      x: hertz,
      xLabel: 'Frequency (Hz)',
      series: [
        { label: before ? 'After' : 'Amplitude', values: decibels, colour: accent, style: 'curve' },
        ...other('Before', muted, before),
        ...other('Removed', warning, removed),
      ],
      yRange: [-60, 3],
    };
  }, [data, before, removed, across, down, accent, muted, warning]);
  return (
    <div className="spectrum column">
      <Chart
        title="Amplitude spectrum (dB)"
        spec={spec}
        zoom={useState<Range>()}
        describe={(k) => `${formatNumber(spec.x[k], 1)} Hz: ${formatNumber(spec.series[0].values[k]!, 1)} dB`}
      />
    </div>
  );
}
