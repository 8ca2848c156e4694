// Not the browser's confirm(): after it, Electron on Windows takes no typing until the window loses the focus.
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { Button } from './buttons.tsx';
import { Dialog } from './overlays.tsx';

interface Question {
  readonly title: string;
  readonly consequence: string;
  /** The label of the button that agrees. */
  readonly action: string;
}

const useQuestion = create<{ open?: Question & { readonly answer: (agreed: boolean) => void } }>(() => ({}));

/** Asks before something that cannot be taken back. */
export async function agrees(question: Question): Promise<boolean> {
  const agreed = await new Promise<boolean>((answer) => useQuestion.setState({ open: { ...question, answer } }));
  useQuestion.setState({ open: undefined });
  return agreed;
}

export function OpenQuestion(): ReactNode {
  const { open } = useQuestion();
  if (!open) return null;
  const actions = (
    <>
      <Button onClick={() => open.answer(false)}>Cancel</Button>
      <Button variant="primary" onClick={() => open.answer(true)}>
        {open.action}
      </Button>
    </>
  );
  return (
    <Dialog title={open.title} width={380} onClose={() => open.answer(false)} actions={actions}>
      <p>{open.consequence}</p>
    </Dialog>
  );
}
