import { Lock, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { duration } from '../../core/base/wording.ts';
import type { RunningJob } from '../../core/workbench/service/protocol.ts';
import { Button } from '../controls/buttons.tsx';
import { formatCount, formatMs } from '../controls/format.ts';
import { Spacer } from '../controls/layout.tsx';
import { call } from '../service/client.ts';
import { attempt } from '../state/notices.ts';
import { useScreens } from '../state/screens.ts';
import { useWorkbench, type ProjectState } from '../state/store.ts';

export function StatusBar(): ReactNode {
  const project = useWorkbench((state) => state.project);
  const importing = useScreens((state) => state.importing);
  const job = useWorkbench((state) => state.job);
  const lost = useWorkbench((state) => state.lost);
  return (
    <footer className="status-bar row numeric">
      {project && !importing && <ProjectStatus project={project} />}
      <Spacer />
      {lost && <Button onClick={() => location.reload()}>Not connected: reconnect</Button>}
      {job && <JobStatus job={job} />}
    </footer>
  );
}

function ProjectStatus({
  project: { name, path, readOnly, summary, iterations },
}: {
  project: ProjectState;
}): ReactNode {
  const iteration = useWorkbench((state) => state.iteration);
  const verdict = iterations.find(({ id }) => id === iteration)?.verdict;
  return (
    <>
      <span title={path}>{name}</span>
      {readOnly && (
        <span className="row">
          <Lock aria-hidden /> Read-only
        </span>
      )}
      {verdict?.stale && (
        <span className="row out-of-date">
          <TriangleAlert aria-hidden /> {verdict.summary}
        </span>
      )}
      <span className="muted ellipsis">{surveyLine(summary)}</span>
    </>
  );
}

function surveyLine({ is3d, traces, samples, interval, stations }: ProjectState['summary']): string {
  return [
    is3d ? '3D' : '2D',
    formatCount(traces, 'trace'),
    `${formatCount(samples, 'sample')} at ${Number(formatMs(interval, 4))} ms`,
    formatCount(stations.source, 'source'),
    formatCount(stations.receiver, 'receiver'),
  ].join(' · ');
}

function JobStatus({ job: { title, label, fraction, secondsLeft } }: { job: RunningJob }): ReactNode {
  return (
    <>
      <span className="ellipsis">
        {title}: <span className="muted">{label}</span>
      </span>
      <progress aria-label={title} value={fraction} />
      <span className="time-left">
        {secondsLeft === undefined ? `${Math.round(100 * fraction)}%` : `${duration(secondsLeft)} left`}
      </span>
      <Button onClick={() => attempt(call('cancel', {}))}>Cancel</Button>
    </>
  );
}
