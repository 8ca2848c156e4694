import { GitCompareArrows, Star, TriangleAlert } from 'lucide-react';
import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import type { IterationSummary } from '../../core/project/iterations.ts';
import { IconButton } from '../controls/buttons.tsx';
import { formatNumber } from '../controls/format.ts';
import { RunControls } from '../editing/run-controls.tsx';
import { useProject } from '../state/project.ts';
import { compareWith, showIteration, useWorkbench } from '../state/store.ts';
import { lanesOf } from './lanes.ts';
import { useStackGains } from './use-stack-gains.ts';
import { matchText, verdictWords } from './verdict-words.ts';
import './iterations.css';

/** In pixels; the rows' height is also in the style sheet. */
const ROW = 26;
const LANE = 10;
const WIDEST = 70;

/** The tree in the sidebar. A click shows an iteration in every view, and makes it the start of the next solve. */
export function IterationTree(): ReactNode {
  const { iterations } = useProject().project;
  const current = useWorkbench((state) => state.iteration);
  const gainOf = useStackGains();
  const places = lanesOf(iterations);
  const lanes = Math.max(...places.map(({ lane }) => lane)) + 1;
  const laneWidth = Math.min(LANE, WIDEST / lanes);
  const at = (row: number): [number, number] => [14 + places[row].lane * laneWidth, (row + 0.5) * ROW];
  const indent = 16 + lanes * laneWidth;

  const step = (event: KeyboardEvent): void => {
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!by) return;
    event.preventDefault();
    showIteration(iterations[iterations.findIndex(({ id }) => id === current) + by]?.id ?? current);
  };
  return (
    <section className="iteration-tree column">
      <header className="row">
        <h2 className="heading grow">Iterations</h2>
        <RunControls />
        <span
          className="muted"
          title="The power of the CMP stack over that of iteration 0, on one datum. Higher is better."
        >
          stack power
        </span>
      </header>
      <div className="scroll grow">
        <ul
          role="listbox"
          aria-label="Iterations"
          tabIndex={0}
          aria-activedescendant={`iteration-${current}`}
          onKeyDown={step}
        >
          {iterations.map((iteration) => (
            <Row
              key={iteration.id}
              iteration={iteration}
              indent={indent}
              gain={gainOf(iteration.id)}
              selected={iteration.id === current}
            />
          ))}
          <svg aria-hidden width={indent} height={iterations.length * ROW}>
            {places.map(
              ({ parentRow }, row) => parentRow >= 0 && <path key={row} d={branch(at(parentRow), at(row))} />,
            )}
            {iterations.map(({ id, kind }, row) => (
              <circle
                key={id}
                className={`${kind} ${id === current ? 'current' : ''}`}
                cx={at(row)[0]}
                cy={at(row)[1]}
                r={3.5}
              />
            ))}
          </svg>
        </ul>
      </div>
    </section>
  );
}

function branch([fromX, fromY]: [number, number], [toX, toY]: [number, number]): string {
  return `M${fromX} ${fromY}Q${toX} ${fromY} ${toX} ${fromY + ROW / 2}V${toY}`;
}

function Row({
  iteration,
  indent,
  gain,
  selected,
}: {
  iteration: IterationSummary;
  indent: number;
  gain?: number;
  selected: boolean;
}): ReactNode {
  const { id, name, note, final, verdict } = iteration;
  const isBefore = useWorkbench((state) => state.compared === id);
  const judged = verdict && verdictWords(verdict);
  const match = matchText(verdict);
  const row = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (selected) row.current?.scrollIntoView({ block: 'nearest' });
  }, [selected]);
  return (
    <li
      ref={row}
      id={`iteration-${id}`}
      className="row"
      role="option"
      aria-label={`${id} ${name}`}
      aria-selected={selected}
      title={[name, judged?.name, match && `Match to the stack ${match}`, note].filter(Boolean).join('\n')}
      style={{ paddingLeft: indent }}
      onClick={() => showIteration(id)}
    >
      <span className="muted numeric">{id}</span>
      <span className="ellipsis">{name}</span>
      {final && <Star className="final" role="img" aria-label="Final" />}
      {judged && judged.tone !== 'good' && (
        <TriangleAlert style={{ color: `var(--${judged.tone})` }} role="img" aria-label={judged.name} />
      )}
      <span className="grow" />
      {isBefore ? (
        <span className="badge" title="Views show this iteration as “before”.">
          before
        </span>
      ) : (
        <IconButton
          icon={GitCompareArrows}
          label={`Show iteration ${id} as “before”`}
          onClick={(event) => {
            event.stopPropagation();
            compareWith(id);
          }}
        />
      )}
      <span className="figure muted numeric">{gain ? `×${formatNumber(gain, 2)}` : ''}</span>
    </li>
  );
}
