// What Slurm's words mean for us. The reasons are those of https://slurm.schedmd.com/job_reason_codes.html.

/** A job as squeue lists it. */
export interface Listing {
  readonly batch: number;
  readonly id: string;
  /** Such as PENDING. */
  readonly state: string;
  /** Such as Priority. */
  readonly reason: string;
}

/**
 * Why sbatch failed: it may have been heard all the same, too many jobs are queued, no node has the memory, or other.
 */
export function refusalOf(message: string): 'unanswered' | 'full' | 'memory' | 'final' {
  if (/timed out|Unable to contact|Zero Bytes|(send|receive|connection) failure|standby mode/i.test(message))
    return 'unanswered';
  if (/Memory specification can not be satisfied/i.test(message)) return 'memory';
  // A limit that is broken is named on a line of its own, before the words that they all share.
  const limit = /\b(?:QOS|Assoc|Max)[A-Z]\w+/.exec(message)?.[0];
  if (limit) return limit.includes('Submit') ? 'full' : 'final';
  return /job submit limit|temporarily|queue full/i.test(message) ? 'full' : 'final';
}

/** The job itself is outside a limit, so no other job's end will let it start. */
const NEVER =
  /^(Partition(TimeLimit|NodeLimit|Config|M..Nodes)|BadConstraints|Invalid(Account|QOS)|(Account|QOS)NotAllowed|DependencyNeverSatisfied|MaxMemPerLimit|QOSMin\w+|(QOS|Assoc)Max\w+Per(Job|Node)(Limit)?)$/;

export function canNeverStart({ state, reason }: Listing): boolean {
  return state === 'PENDING' && NEVER.test(reason);
}

/** Only a person can let it go on. */
export function isHeld({ state, reason }: Listing): boolean {
  return /HOLD|SPECIAL_EXIT/.test(state) || (state === 'PENDING' && /held|JobHold/i.test(reason));
}

/** Such as "3 running, 13 pending (Priority)". */
export function describeJobs(jobs: readonly Listing[]): string {
  const wordsFor = ({ state, reason }: Listing): string =>
    state.toLowerCase().replaceAll('_', ' ') + (state === 'RUNNING' || reason === 'None' ? '' : ` (${reason})`);
  return Array.from(Map.groupBy(jobs, wordsFor), ([words, alike]) => `${alike.length} ${words}`).join(', ');
}
