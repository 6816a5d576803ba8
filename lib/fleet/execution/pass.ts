import type { RunEvent } from '@/lib/engine/protocol/messages';
import { scrubResult, type Scrub } from '@/lib/fleet/secrets/scrub';
import { storableMessage, toReading } from '@/lib/fleet/state/readings';
import type { Report } from '@/lib/fleet/state/record-binding';
import { ContentBatch } from '@/lib/fleet/storage/contents';
import type { Workload } from './jobs';

/**
 * `main` is the work that the run is for, and `undo` that of an undo or its preview. The others
 * are checks that only bring the stored state up to date, before or after a change.
 */
export type PassRole = 'main' | 'undo' | 'survey' | 'after-apply' | 'after-undo';

/** One request to a host's engine, and a report for each configuration that it asked about. */
export class Pass {
  readonly contents = new ContentBatch();
  /** Undefined until the host has said. */
  rebootReasons: string[] | undefined;
  readonly #reports = new Map<string, Report>();

  constructor(
    readonly role: PassRole,
    readonly workload: Workload,
    private readonly scrub: Scrub,
  ) {
    for (const { binding, request } of workload.jobs) {
      const { configurationId, revision, inputs } = binding;
      this.#reports.set(request.key, {
        ...{ configurationId, revision, inputs },
        configuration: request.name,
        readings: [],
        complete: false,
      });
    }
  }

  get isRunsOwn(): boolean {
    return this.role === 'main' || this.role === 'undo';
  }

  get reports(): Report[] {
    return [...this.#reports.values()];
  }

  add(event: RunEvent): void {
    // A host has no say about anything that it was not asked about.
    const report = this.#reports.get(event.configuration);
    if (!report) return;
    if (event.kind === 'instance') {
      report.readings.push(toReading(scrubResult(event.result, this.scrub), this.contents));
    }
    if (event.kind !== 'configuration') return;
    const job = this.workload.jobs.find(({ request }) => request.key === event.configuration);
    report.error = event.error && storableMessage(this.scrub(event.error));
    report.complete = !event.error && !job?.request.only;
    this.rebootReasons = (event.rebootReasons ?? []).map(this.scrub).map(storableMessage);
  }
}
