import { useEffect } from 'react';
import { createViewStore } from '../seismic/view-store.ts';
import { call } from '../service/client.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';

/** Older iterations are measured only when they are selected. */
const NEWEST_MEASURED = 12;

/** By an iteration's id and date, since a run of edits changes under its id. NaN where it could not be measured. */
const useGains = createViewStore<Partial<Record<string, number>>>(() => ({}));

let measuring = false;

/** Each iteration's stack power over that of the traces as recorded. They are measured one at a time, between jobs. */
export function useStackGains(): (id: number) => number | undefined {
  const { iterations, surveyFault } = useProject().project;
  const gains = useGains();
  const current = useWorkbench((state) => state.iteration);
  const idle = useWorkbench((state) => state.job === null) && !surveyFault;
  const keyOf = (id: number): string => `${id} ${iterations.find((each) => each.id === id)?.created}`;
  const wanted = [
    current,
    ...iterations
      .slice(-NEWEST_MEASURED)
      .map(({ id }) => id)
      .reverse(),
  ];
  const next = idle ? wanted.find((id) => id > 0 && gains[keyOf(id)] === undefined) : undefined;
  const key = next === undefined ? undefined : keyOf(next);
  useEffect(() => {
    if (next === undefined || !key || measuring) return;
    // It is never given up, which would stop a worker thread at every edit.
    measuring = true;
    void call('stackGain', { iteration: next }, { onWarning: undefined })
      .catch(() => NaN)
      .then((gain) => {
        measuring = false;
        useGains.setState({ [key]: gain });
      });
  }, [next, key, gains]);
  return (id) => (id === 0 ? 1 : gains[keyOf(id)]);
}
