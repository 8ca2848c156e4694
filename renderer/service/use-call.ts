import { useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import type { CallInput, CallName, CallOutput, TimedProgress } from '../../core/workbench/service/protocol.ts';
import { useWorkbench } from '../state/store.ts';
import { call } from './client.ts';

export interface Loaded<Name extends CallName> {
  /** The newest answer. It stays while the next one loads, so that pictures do not blink. */
  readonly data?: CallOutput<Name>;
  /** The input that `data` answers. */
  readonly input?: CallInput<Name>;
  readonly error?: string;
  readonly loading: boolean;
  readonly progress?: TimedProgress;
  readonly reload: () => void;
}

type Answer<Name extends CallName> = Pick<Loaded<Name>, 'data' | 'input' | 'error'> & { readonly key?: string };

/**
 * Makes a call whenever its input changes in value, and gives up on the one before: a late answer is never shown.
 * With no input, nothing is called. A change of `revision` calls again with the same input.
 */
export function useCall<Name extends CallName>(
  name: Name,
  input: CallInput<Name> | undefined,
  revision?: string | number,
): Loaded<Name> {
  const [reloads, setReloads] = useState(0);
  const [answer, setAnswer] = useState<Answer<Name>>({});
  const [report, setReport] = useState<{ key: string; progress: TimedProgress }>();
  // The open run of edits keeps its number as it changes.
  const runVersion = useWorkbench((state) => state.project?.runVersion ?? 0);
  const key = input && JSON.stringify([name, input, revision, reloads, runVersion]);

  const load = useEffectEvent((signal: AbortSignal) => {
    if (!input || !key) return;
    const settle = (outcome: Answer<Name>): void => (signal.aborted ? undefined : setAnswer({ key, ...outcome }));
    call(name, input, { signal, onProgress: (progress) => setReport({ key, progress }) }).then(
      (data) => settle({ data, input }),
      (error: unknown) => settle({ error: messageOf(error) }),
    );
  });
  useEffect(() => {
    const stale = new AbortController();
    load(stale.signal);
    return () => stale.abort();
  }, [key]);

  const loading = key !== undefined && answer.key !== key;
  return {
    data: key === undefined ? undefined : answer.data,
    input: key === undefined ? undefined : answer.input,
    error: key === undefined || loading ? undefined : answer.error,
    loading,
    progress: loading && report?.key === key ? report.progress : undefined,
    reload: () => setReloads((count) => count + 1),
  };
}
