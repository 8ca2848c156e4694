import type { ReactNode } from 'react';
import { useWorkbench } from '../state/store.ts';
import { StackComparison } from './stack-comparison.tsx';

export function StacksView(): ReactNode {
  const compared = useWorkbench((state) => state.compared);
  const iteration = useWorkbench((state) => state.iteration);
  return <StackComparison before={compared} after={iteration} />;
}
