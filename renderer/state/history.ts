// The one history of what the user has changed: statics, first breaks, velocities, mutes and the flow.
import { createViewStore } from '../seismic/view-store.ts';
import { attempt, notify } from './notices.ts';
import { refreshProject } from './project.ts';

export type Direction = 'undo' | 'redo';

export interface Change {
  /** Takes it back or makes it again, and shows where. Gives what it was, such as "Exclude source 7". */
  readonly step: (direction: Direction) => string | Promise<string>;
}

const MOST_CHANGES = 500;
const DONE = { undo: 'Undone', redo: 'Redone' };

/** What can be undone, and redone. The next of each is last. */
export const useHistory = createViewStore<Record<Direction, readonly Change[]>>(() => ({ undo: [], redo: [] }));

let queue: Promise<unknown> = Promise.resolve();

/** Each piece of work starts from what the one before has left, however fast the keys come. */
export function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  const done = queue.then(work);
  queue = done.catch(() => undefined);
  return done;
}

export function record(change: Change): void {
  useHistory.setState(({ undo }) => ({ undo: [...undo, change].slice(-MOST_CHANGES), redo: [] }));
}

export function stepHistory(direction: Direction): void {
  attempt(
    inTurn(async () => {
      // A change of first breaks is recorded once the project tells of it.
      await refreshProject();
      const change = useHistory.getState()[direction].at(-1);
      if (!change) return notify('info', `There is nothing to ${direction}.`, 'history');
      const what = await change.step(direction);
      const other = direction === 'undo' ? 'redo' : 'undo';
      useHistory.setState((history) => ({
        [direction]: history[direction].filter((each) => each !== change),
        [other]: [...history[other], change],
      }));
      notify('info', `${DONE[direction]}: ${what}.`, 'history');
    }),
  );
}
