import { create } from 'zustand';
import { CancelledError, messageOf } from '../../core/base/errors.ts';
import type { Tone } from '../controls/messages.tsx';

export interface Notice {
  readonly id: number;
  readonly tone: Tone;
  readonly message: string;
}

const GOOD_NEWS_MS = 6000;
const MOST_SHOWN = 4;
let lastId = 0;

export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export function dismiss(id: number): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

/** Gives a function that dismisses the notices shown now, and spares later ones. */
export function dismisserOfShown(): () => void {
  const shown = useNotices.getState().notices;
  return () => shown.forEach(({ id }) => dismiss(id));
}

/** Shows a message in the corner. Warnings and errors stay until they are dismissed. */
export function notify(tone: Tone, message: string): void {
  const id = ++lastId;
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((notice) => notice.message !== message), { id, tone, message }].slice(-MOST_SHOWN),
  }));
  if (tone === 'good' || tone === 'info') setTimeout(() => dismiss(id), GOOD_NEWS_MS);
}

/** Lets work go on from an event handler, and shows its error if it fails. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    if (!(error instanceof CancelledError)) notify('danger', messageOf(error));
  });
}
