import { create } from 'zustand';
import { useWorkbench } from './store.ts';

interface Screens {
  /** The files being looked at before they become a project: surveys, and any SPS or station files with them. */
  readonly importing?: readonly string[];
  /** The project, if any, that the user has chosen to look at although its survey cannot be read. */
  readonly withoutTraces?: string;
  readonly dialog?: 'export' | 'field-statics' | 'geometry' | 'keys' | 'resources';
}

/** What lies over the workspace. */
export const useScreens = create<Screens>(() => ({}));

export function showDialog(dialog: Screens['dialog']): void {
  useScreens.setState({ dialog });
}

export function showImport(importing: Screens['importing']): void {
  useScreens.setState({ importing });
}

export function useInWorkspace(): boolean {
  const project = useWorkbench((state) => state.project);
  return useScreens(
    ({ importing, withoutTraces }) =>
      !importing && !!project && (!project.surveyFault || withoutTraces === project.path),
  );
}
