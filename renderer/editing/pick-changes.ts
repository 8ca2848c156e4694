// The service keeps the steps of the first breaks, whatever made them. This gives each its place in the one history.
import { formatCount } from '../controls/format.ts';
import { showGather, useNearSurface } from '../near-surface/near-surface-store.ts';
import { call } from '../service/client.ts';
import { record, type Direction } from '../state/history.ts';
import { goToView } from '../state/navigation.ts';
import { useWorkbench } from '../state/store.ts';

async function stepPicks(direction: Direction): Promise<string> {
  const { count, stations } = await call('stepPicks', { direction });
  if (count === 0) return 'nothing, since that change of the first breaks is too old';
  const station = stations.find(({ side }) => side === useNearSurface.getState().side) ?? stations.at(0);
  goToView('near-surface');
  useNearSurface.setState({ page: 'picks' });
  const what = `Change ${formatCount(count, 'first break')}`;
  if (!station) return what;
  showGather(station);
  return `${what} of ${station.side} ${useWorkbench.getState().stations![station.side].ids[station.index]}`;
}

export function followPickChanges(): void {
  useWorkbench.subscribe(({ project }, { project: before }) => {
    if (!project || project.path !== before?.path) return;
    for (let k = before.pickChanges; k < project.pickChanges; k++) record({ step: stepPicks });
  });
}
