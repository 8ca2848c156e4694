import { createContext, use } from 'react';
import { messageOf } from '../../core/base/errors.ts';
import { METRES_PER_FOOT } from '../../core/base/numbers.ts';
import type { RunningJob } from '../../core/workbench/service/protocol.ts';
import { call, CAUSES, client } from '../service/client.ts';
import { attempt, dismisserOfShown } from './notices.ts';
import { FIRST_VIEWS, setPreferences } from './preferences.ts';
import { useScreens } from './screens.ts';
import { NO_PROJECT, useWorkbench, type ProjectState, type StationTables } from './store.ts';

export interface OpenProject {
  readonly project: ProjectState;
  readonly stations: StationTables;
  /** The survey's own length unit. */
  readonly unit: 'm' | 'ft';
  /** Metres times this are in `unit`. */
  readonly perMetre: number;
  readonly is3d: boolean;
}

export const ProjectContext = createContext<OpenProject | undefined>(undefined);

/** For views and panels, which are shown only while a project is open and start afresh with the next. */
export function useProject(): OpenProject {
  return use(ProjectContext)!;
}

/** Vp / Vs, if the iteration or the solve that it was edited from is for converted waves. */
export function gammaOf({ iterations }: Pick<ProjectState, 'iterations'>, id: number | null): number | undefined {
  const { parameters, parent } = iterations.find((each) => each.id === id) ?? {};
  if (parameters?.wave === undefined) return parameters && gammaOf({ iterations }, parent ?? null);
  return parameters.wave === 'ps' ? Number(parameters.gamma) : undefined;
}

export function unitsPerMetre(unit: 'm' | 'ft'): number {
  return unit === 'ft' ? 1 / METRES_PER_FOOT : 1;
}

async function readProject(): Promise<void> {
  const project = await call('project', {});
  const before = useWorkbench.getState();
  const revision = before.revision + 1;
  if (!project) return useWorkbench.setState({ ...NO_PROJECT, revision });
  const same = project.path === before.project?.path;
  const stations = (same && before.stations) || (await call('stations', {}));
  if (!same && useScreens.getState().importing) setPreferences(FIRST_VIEWS);
  useWorkbench.setState(({ iteration, compared }) => {
    if (!same) return { ...NO_PROJECT, iteration: project.current, project, stations, revision };
    // A run of edits is gone once all are undone.
    const kept = (id: number): number =>
      project.iterations.some((each) => each.id === id)
        ? id
        : (before.project?.iterations.find((each) => each.id === id)?.parent ?? 0);
    return { iteration: kept(iteration), compared: kept(compared), project, revision };
  });
}

let reading: Promise<void> = Promise.resolve();

/** Brings the store up to date. Readings go one at a time, so that an old one cannot overtake a new one. */
export function refreshProject(): Promise<void> {
  reading = reading.then(readProject, readProject);
  return reading;
}

function followJob(job: RunningJob | null): void {
  useWorkbench.setState({ job });
  if (!job) dismisserOfShown()(CAUSES.busy);
}

export function followService(): void {
  client.subscribe(
    (event) => (event.type === 'job' ? followJob(event.job) : attempt(refreshProject())),
    (error) => useWorkbench.setState({ lost: messageOf(error), job: null }),
  );
}

/** Shows the iteration that a call makes, once the project lists it. */
export async function showNewIteration(made: Promise<number>): Promise<void> {
  const iteration = await made;
  await refreshProject();
  useWorkbench.setState({ iteration });
}
