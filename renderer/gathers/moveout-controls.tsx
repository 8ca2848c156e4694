import type { ReactNode } from 'react';
import { Toggle } from '../controls/buttons.tsx';
import { LengthField } from '../seismic/length-field.tsx';
import { useCall } from '../service/use-call.ts';
import { useGathers } from './gather-store.ts';

/**
 * The moveout to take out, as the gather calls have it. The solve's window is drawn on recorded times, so it allows
 * none.
 */
export function useMoveout(): 'normal' | number | undefined {
  const { kind, moveout, velocity, editingWindow } = useGathers();
  const estimate = useCall('firstArrivalVelocity', moveout === 'linear' ? {} : undefined).data;
  if (kind === 'csp') return moveout === 'normal' ? moveout : undefined;
  if (editingWindow) return undefined;
  return moveout === 'linear' ? (velocity ?? estimate) : moveout;
}

export function MoveoutControls(): ReactNode {
  const moveout = useMoveout();
  const isCsp = useGathers(({ kind }) => kind === 'csp');
  const choose = (kind: 'normal' | 'linear') => (on: boolean) =>
    useGathers.setState({ moveout: on ? kind : undefined, editingWindow: false });
  return (
    <>
      <span className="segmented">
        <Toggle
          label="NMO"
          title="Take out normal moveout, as stacks do"
          value={moveout === 'normal'}
          onChange={choose('normal')}
        />
        <Toggle
          label="LMO"
          title="Take out linear moveout, to flatten first breaks"
          disabled={isCsp}
          value={typeof moveout === 'number'}
          onChange={choose('linear')}
        />
      </span>
      {typeof moveout === 'number' && (
        <LengthField
          label="LMO velocity"
          hideLabel
          perSecond
          value={moveout}
          onChange={(velocity) => useGathers.setState({ velocity })}
        />
      )}
    </>
  );
}
