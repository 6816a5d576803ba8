import type { RunDetail, RunHostView, RunSummary } from '@/lib/api/types';
import { style } from '@/lib/cli/terminal/colour';
import { safeText } from '@/lib/cli/terminal/safe-text';
import { indent, shorten, table } from '@/lib/cli/terminal/table';
import { errorLines, renderResource } from './resources';
import { statusTotals, statusWord } from './status';
import { count, formatElapsed, formatTime, someNames } from './words';

function hostBody(host: RunHostView): string[] {
  const notable = host.resources.filter(({ status }) => status !== 'compliant');
  const reboot = host.rebootReasons?.map((reason) => `A reboot is pending: ${safeText(reason)}`);
  return [...errorLines(host.error), ...notable.flatMap(renderResource), ...(reboot ?? [])];
}

/** Hosts with the very same outcome are told once, so that a hundred read like one. */
function renderHosts(hosts: RunHostView[]): string[] {
  const outcomes = new Map<string, { status: string; body: string[]; names: string[] }>();
  for (const host of hosts) {
    const [status, body] = [statusWord(host.status), hostBody(host)];
    const key = [status, ...body].join('\n');
    const outcome = outcomes.get(key) ?? { status, body, names: [] };
    outcome.names.push(host.name);
    outcomes.set(key, outcome);
  }
  return [...outcomes.values()].flatMap(({ status, body, names }) => {
    const shown = body.length > 0 ? Infinity : undefined;
    const title = style('bold', someNames(names, names.length, shown));
    return [`${title}: ${status}`, ...indent(body), ''];
  });
}

function runTotals(run: RunSummary): string {
  const changes = count(run.changes, 'property', 'properties');
  const took = formatElapsed(run.createdAt, run.finishedAt);
  const parts = [statusTotals(run.hostCounts) || 'no hosts'];
  if (run.kind !== 'check')
    parts.push(`${changes} ${run.kind === 'preview' ? 'to change' : 'changed'}`);
  const ending = run.status === 'succeeded' ? 'finished' : statusWord(run.status);
  return `Run ${run.id} (${run.kind}) ${ending}${took && ` after ${took}`}: ${parts.join('; ')}.`;
}

export function renderRun(run: RunDetail): string[] {
  return [...renderHosts(run.hosts), runTotals(run)];
}

export function renderRunList(runs: RunSummary[]): string[] {
  if (runs.length === 0) return ['No runs match.'];
  return table(runs, {
    run: (run) => run.id,
    started: (run) => formatTime(run.createdAt),
    kind: (run) => run.kind,
    status: (run) => statusWord(run.status),
    took: (run) => formatElapsed(run.createdAt, run.finishedAt),
    by: (run) => safeText(run.actor),
    scope: (run) => shorten(safeText(run.scope), 40),
    changes: (run) => (run.changes > 0 ? String(run.changes) : ''),
    hosts: (run) => statusTotals(run.hostCounts),
  });
}

export function progressHeadline({ id, kind, hostCounts }: RunSummary): string {
  const total = Object.values(hostCounts).reduce((sum, number) => sum + number, 0);
  const done = total - hostCounts.queued - hostCounts.running;
  const bad = hostCounts.failed + hostCounts.unreachable;
  const trouble = bad > 0 ? `, ${bad} failed or unreachable` : '';
  return `Run ${id} (${kind}): ${done} of ${count(total, 'host')} done${trouble}`;
}

export function progressLine({ name, progress }: RunHostView): string {
  const finished = progress?.finished.length ?? 0;
  const done = finished > 0 ? ` (${count(finished, 'resource')} done)` : '';
  return safeText(`  ${name}: ${progress?.doing ?? 'starting'}${done}`);
}
