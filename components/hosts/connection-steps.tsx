import { CircleDashed } from 'lucide-react';
import { useState } from 'react';
import { StatusLabel } from '@/components/ui/status';
import type { ConnectionStep } from '@/lib/api/types';

const STEP_NAMES: Record<ConnectionStep['step'], string> = {
  connect: 'Reach the host',
  'host-key': 'Verify its key',
  'sign-in': 'Sign in',
  sudo: 'Use sudo',
  runtime: 'Find or upload Node',
  engine: 'Install the engine',
};

type Steps = Partial<Record<string, ConnectionStep>>;

/** Collects the steps of a connection test as they stream in. */
export function useConnectionSteps() {
  const [steps, setSteps] = useState<Steps>({});

  /** Resolves to whether the test passed. */
  async function follow(stream: Promise<AsyncIterable<ConnectionStep>>): Promise<boolean> {
    const seen: Steps = {};
    setSteps({});
    try {
      for await (const report of await stream) {
        seen[report.step] = report;
        setSteps({ ...seen });
      }
    } catch (error) {
      setSteps({});
      throw error;
    }
    return seen.engine?.status === 'passed';
  }

  return { steps, follow, reset: () => setSteps({}) };
}

export function ConnectionSteps({ steps }: { steps: Steps }) {
  return (
    <ol aria-label="Connection test" aria-live="polite" className="flex flex-col divide-y">
      {Object.entries(STEP_NAMES).map(([step, name]) => {
        const report = steps[step];
        const hasFailed = report?.status === 'failed';
        return (
          <li key={step} className="py-2 first:pt-0 last:pb-0">
            <div className="flex items-center justify-between gap-3">
              <span className={report ? 'font-medium' : 'text-muted'}>{name}</span>
              {report ? (
                <StatusLabel status={report.status} />
              ) : (
                <CircleDashed className="text-edge" />
              )}
            </div>
            {report?.detail && (
              <p
                data-tone={hasFailed ? 'bad' : 'neutral'}
                className="text-xs whitespace-pre-line text-tone"
              >
                {report.detail}
              </p>
            )}
          </li>
        );
      })}
    </ol>
  );
}
