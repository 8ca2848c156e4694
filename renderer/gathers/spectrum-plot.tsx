import { useMemo, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { formatNumber } from '../controls/format.ts';
import type { ChartSpec, Range } from '../plots/chart-options.ts';
import { Chart } from '../plots/chart.tsx';
import type { PaneLink } from '../seismic/pane-link.ts';
import type { SeismicData } from '../seismic/seismic-data.ts';
import { usePalette } from '../state/theme.ts';
import { spectrumOf } from './spectrum.ts';

/** Of the part of a pane that is in sight, before any display gain or filter. */
export function SpectrumPlot({ data, link }: { data: SeismicData; link: PaneLink }): ReactNode {
  const [across, down] = [useStore(link, (state) => state.across), useStore(link, (state) => state.down)];
  const colour = usePalette((palette) => palette.accent);
  const spec = useMemo((): ChartSpec => {
    const { hertz, decibels } = spectrumOf(data, { across, down });
    return {
      x: hertz,
      xLabel: 'Frequency (Hz)',
      series: [{ label: 'Amplitude', values: decibels, colour, style: 'curve' }],
      yRange: [-60, 3],
    };
  }, [data, across, down, colour]);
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
