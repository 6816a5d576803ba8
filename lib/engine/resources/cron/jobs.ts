import { Lines } from '@/lib/engine/system/files/lines';
import { tidySchedule } from './schedule';

const JOB = /^\s*(@\w+|[\d*]\S*(?:\s+\S+){4})\s+(\S.*?)\s*$/;

export interface Job {
  schedule: string;
  /** As the crontab has it, with each `%` escaped. */
  command: string;
}

const markerOf = (name: string) => `# Mooring: ${name}`;

/** To cron, a bare `%` ends the command. */
export const escapeCommand = (command: string) => command.trim().replace(/\\?%/g, '\\%');

function parseJob(line = ''): Job | undefined {
  const [, schedule, command] = JOB.exec(line) ?? [];
  return schedule && command ? { schedule, command } : undefined;
}

function markersIn(lines: Lines, name: string): number[] {
  return lines.indexesWhere((line) => line.trim() === markerOf(name));
}

export function findJob(crontab: string, name: string): Job | undefined {
  const lines = new Lines(crontab);
  return markersIn(lines, name)
    .map((index) => parseJob(lines.all[index + 1]))
    .find(Boolean);
}

/** An unmarked line that says the same, which is then taken over instead of doubled. */
function twinOf(lines: Lines, job: Job): number {
  return lines.all.findIndex((line, index) => {
    const other = parseJob(line);
    if (other?.command !== job.command || lines.all[index - 1]?.startsWith(markerOf('')))
      return false;
    return tidySchedule(other.schedule) === tidySchedule(job.schedule);
  });
}

/** Without a job, it removes the one of that name. */
export function withJob(crontab: string, name: string, job: Job | undefined): string {
  const lines = new Lines(crontab);
  const markers = markersIn(lines, name);
  lines.remove(
    markers.flatMap((index) => (parseJob(lines.all[index + 1]) ? [index, index + 1] : index)),
  );
  if (!job) return lines.toString();
  const twin = markers.length === 0 ? twinOf(lines, job) : -1;
  if (twin >= 0) lines.insert(twin, markerOf(name));
  else
    lines.insert(markers[0] ?? lines.all.length, markerOf(name), `${job.schedule} ${job.command}`);
  return lines.toString();
}
