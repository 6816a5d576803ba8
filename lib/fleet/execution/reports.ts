import type { RunEvent } from '@/lib/engine/protocol/messages';
import { storableMessage, toReading } from '@/lib/fleet/state/readings';
import type { Report } from '@/lib/fleet/state/record-binding';
import { ContentBatch } from '@/lib/fleet/storage/contents';
import type { Job } from './jobs';

/** Gathers a host's events into a report for each configuration that it was asked about. */
export class ReportCollector {
  readonly contents = new ContentBatch();
  readonly #reports = new Map<string, Report>();
  readonly #whole = new Set<string>();

  constructor(jobs: Job[]) {
    for (const { configurationId, revision, inputs, request } of jobs) {
      if (!request.only) this.#whole.add(request.key);
      this.#reports.set(request.key, {
        ...{ configurationId, revision, inputs },
        configuration: request.name,
        readings: [],
        complete: false,
      });
    }
  }

  get reports(): Report[] {
    return [...this.#reports.values()];
  }

  add(event: RunEvent): void {
    // A host has no say about anything that it was not asked about.
    const report = this.#reports.get(event.configuration);
    if (!report) return;
    if (event.kind === 'instance') report.readings.push(toReading(event.result, this.contents));
    if (event.kind !== 'configuration') return;
    if (event.error) report.error = storableMessage(event.error);
    else report.complete = this.#whole.has(event.configuration);
  }
}
