import { create } from 'zustand';
import { CancelledError, messageOf } from '../../core/base/errors.ts';
import type { Tone } from '../controls/messages.tsx';

export interface Notice {
  readonly id: number;
  readonly tone: Tone;
  readonly message: string;
  /** What it is about, such as the call that failed. It goes once that has been done again. */
  readonly cause?: string;
}

const GOOD_NEWS_MS = 6000;
const MOST_SHOWN = 4;
let lastId = 0;

export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export function dismiss(id: number): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.id !== id) }));
}

/** Gives a function that dismisses the notices shown now, or those with one cause, and spares later ones. */
export function dismisserOfShown(): (cause?: string) => void {
  const shown = useNotices.getState().notices;
  return (cause) => shown.filter((notice) => !cause || notice.cause === cause).forEach(({ id }) => dismiss(id));
}

/** Shows a message in the corner. Warnings and errors stay until they are dismissed, or their cause is gone. */
export function notify(tone: Tone, message: string, cause?: string): void {
  const id = ++lastId;
  const isReplaced = (notice: Notice): boolean =>
    notice.message === message || (cause !== undefined && notice.cause === cause && notice.tone === 'info');
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((notice) => !isReplaced(notice)), { id, tone, message, cause }].slice(-MOST_SHOWN),
  }));
  if (tone === 'good' || tone === 'info') setTimeout(() => dismiss(id), GOOD_NEWS_MS);
}

/** Lets work go on from an event handler, and shows its error if it fails. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    const cause = error instanceof Error && typeof error.cause === 'string' ? error.cause : undefined;
    if (!(error instanceof CancelledError)) notify('danger', messageOf(error), cause);
  });
}
