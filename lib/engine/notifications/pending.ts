import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { InstanceRef } from '@/lib/engine/protocol/messages';
import type { RefreshAction } from '@/lib/engine/resources/builtin';
import type { Run, RunOperation } from '@/lib/engine/run/types';
import { readPrivateJson, writePrivateJson } from '@/lib/engine/system/files/private-store';
import { messageOf } from '@/lib/engine/text/errors';

export interface PendingNotice {
  configuration: string;
  target: InstanceRef;
  action: RefreshAction;
  /** The name of the instance that changed. */
  from: string;
}

export const refKey = ({ type, name, parents }: InstanceRef) =>
  JSON.stringify([type, name, parents]);

/** A restart does all that a reload would. */
export function strongest(notices: { action: RefreshAction }[]): RefreshAction | undefined {
  return (notices.find(({ action }) => action !== 'reload') ?? notices[0])?.action;
}

/** One configuration's undelivered notifications. Only an apply, which holds the lock, saves them. */
export class PendingNotices {
  private notices: PendingNotice[];
  private readonly sentNow = new Set<PendingNotice>();
  private readonly file: string;

  constructor(
    private readonly configuration: string,
    private readonly operation: RunOperation,
    private readonly run: Run,
  ) {
    this.file = join(run.stateDirectory, 'notifications.json');
    this.notices = this.load().filter((notice) => notice.configuration === configuration);
  }

  for(target: InstanceRef): PendingNotice[] {
    if (this.notices.length === 0) return [];
    return this.notices.filter((notice) => refKey(notice.target) === refKey(target));
  }

  isFromThisRun(notice: PendingNotice): boolean {
    return this.sentNow.has(notice);
  }

  add(notices: Omit<PendingNotice, 'configuration'>[]): PendingNotice[] {
    const added = notices.map((notice) => ({ ...notice, configuration: this.configuration }));
    added.forEach((notice) => this.sentNow.add(notice));
    if (added.length > 0) this.replace([...this.notices, ...added]);
    return added;
  }

  remove(gone: PendingNotice[]): void {
    if (gone.length > 0) this.replace(this.notices.filter((notice) => !gone.includes(notice)));
  }

  private load(): PendingNotice[] {
    try {
      return existsSync(this.file) ? (readPrivateJson<PendingNotice[]>(this.file) ?? []) : [];
    } catch (error) {
      this.run.log('warn', messageOf(error));
      return [];
    }
  }

  private replace(notices: PendingNotice[]): void {
    if (this.operation === 'apply') this.save(notices);
    this.notices = notices;
  }

  private save(notices: PendingNotice[]): void {
    const others = this.load().filter(({ configuration }) => configuration !== this.configuration);
    const distinct = new Map(notices.map((notice) => [JSON.stringify(notice), notice]));
    try {
      if (others.length + distinct.size === 0) rmSync(this.file, { force: true });
      else writePrivateJson(this.file, [...others, ...distinct.values()]);
    } catch (error) {
      // They are still delivered unless this run is cut short, and a full disk may be what it mends.
      this.run.log('warn', `Notifications cannot be kept for a later run: ${messageOf(error)}`);
    }
  }
}
