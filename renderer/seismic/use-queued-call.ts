import { useState } from 'react';
import type { CallInput, CallName } from '../../core/workbench/service/protocol.ts';
import { useCall, type Loaded } from '../service/use-call.ts';

/** Work with longer to go than this is given up for a new input. */
const NEARLY_DONE_SECONDS = 2;

/**
 * Like `useCall`, but a new input waits for the call under way, and only the newest is then sent. Pictures keep coming
 * while a key is held or a pick is dragged, and no worker thread is stopped for work that is nearly done.
 */
export function useQueuedCall<Name extends CallName>(
  name: Name,
  input: CallInput<Name> | undefined,
  revision?: string | number,
): Loaded<Name> {
  const [sent, setSent] = useState(input);
  const loaded = useCall(name, sent, revision);
  const waiting = JSON.stringify(sent) !== JSON.stringify(input);
  const isSlow = (loaded.progress?.secondsLeft ?? 0) > NEARLY_DONE_SECONDS;
  if (waiting && (!loaded.loading || isSlow || !input)) setSent(input);
  return { ...loaded, loading: loaded.loading || waiting };
}
