import type { ReactNode } from 'react';
import { Button } from '../controls/buttons.tsx';
import { formatMs, formatNumber } from '../controls/format.ts';
import { useProject } from '../state/project.ts';
import { SIDE_NAMES } from '../statics/side-figures.ts';
import { openPicks, type Model } from './near-surface-store.ts';

/** Mistimed shots and misplaced stations, each a link to its gather. */
export function Findings({ model: { mistimed, misplaced } }: { model: Model }): ReactNode {
  const { stations, unit, perMetre } = useProject();
  const length = (metres: number): string => formatNumber(metres * perMetre, 1);
  const findings = [
    ...mistimed.map(({ station, late }) => ({
      side: 'source' as const,
      index: station,
      text: `is ${formatMs(Math.abs(late), 1)} ms ${late > 0 ? 'late' : 'early'}.`,
    })),
    ...misplaced.map(({ side, station, x, y }) => {
      const away = Math.hypot(x - stations[side].x[station], y - stations[side].y[station]);
      return { side, index: station, text: `would fit at (${length(x)}, ${length(y)}), ${length(away)} ${unit} away.` };
    }),
  ];
  if (findings.length === 0) return <p className="muted">No shot seems mistimed, and no station misplaced.</p>;
  return (
    <section aria-label="Mistimed and misplaced">
      <h3 className="heading">Mistimed and misplaced</h3>
      {findings.map(({ side, index, text }, place) => (
        <p key={place}>
          <Button className="link" onClick={() => openPicks({ side, index })}>
            {SIDE_NAMES[side]} {stations[side].ids[index]}
          </Button>{' '}
          {text}
        </p>
      ))}
    </section>
  );
}
