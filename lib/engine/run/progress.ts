import type { InstanceOptions } from '@/lib/engine/document/instance-options';
import type { InstanceCount } from '@/lib/engine/document/plan';
import type { Outbox } from '@/lib/engine/notifications/outbox';
import { PendingNotices } from '@/lib/engine/notifications/pending';
import type { InstanceRef } from '@/lib/engine/protocol/messages';
import { Census } from './census';
import type { Configuration, Run, RunOperation } from './types';

/** What the documents of one configuration share. */
export interface Progress {
  run: Run;
  configuration: Configuration;
  count: InstanceCount;
  pending: PendingNotices;
  census: Census;
  /** Assertions that a filter left out. They are still tested before anything that follows them. */
  guards: (() => Promise<void>)[];
  /** Why nothing more may run. */
  halted?: string;
}

/** How the instances of one document are being run. */
export interface Pass {
  operation: RunOperation;
  /** The groups around the document, outermost first. */
  ancestors: InstanceRef[];
  /** Reads every instance, whatever the filters, and reports none. */
  isSilent?: boolean;
  /** The options of the groups around the document. */
  inherited?: InstanceOptions;
  /** Those of the group around the document, which notifies when anything in it changes. */
  outbox?: Outbox;
}

export function startProgress(
  configuration: Configuration,
  operation: RunOperation,
  run: Run,
): Progress {
  const { key, source, assetDirectory = '' } = configuration;
  return {
    run,
    configuration,
    count: { total: 0 },
    guards: [],
    pending: new PendingNotices(key ?? `local ${assetDirectory} ${source.name}`, operation, run),
    census: new Census(configuration, run),
  };
}
