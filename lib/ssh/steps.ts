import { CONNECTION_STEPS, type ConnectionStep, type StepReport } from './types';

/** Reports the connection's steps, each once and in order. Ending one starts the next. */
export class Steps {
  private position = 0;

  constructor(private readonly onStep?: (report: StepReport) => void) {
    this.report('running');
  }

  progress(detail: string): void {
    this.report('running', detail);
  }

  pass(step: ConnectionStep, detail: string): void {
    this.end(step, 'passed', detail);
  }

  skip(step: ConnectionStep, detail: string): void {
    this.end(step, 'skipped', detail);
  }

  /** Fails the step under way. */
  fail(cause: string): void {
    this.report('failed', cause);
    this.position = CONNECTION_STEPS.length;
  }

  private end(step: ConnectionStep, status: 'passed' | 'skipped', detail: string): void {
    if (CONNECTION_STEPS[this.position] !== step) return;
    this.report(status, detail);
    this.position++;
    this.report('running');
  }

  private report(status: StepReport['status'], detail?: string): void {
    const step = CONNECTION_STEPS[this.position];
    if (step) this.onStep?.({ step, status, ...(detail && { detail }) });
  }
}
