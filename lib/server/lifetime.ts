export interface Service {
  stop(): Promise<void>;
  /** Settles once everything has stopped; rejects if a part's failure was the reason. */
  stopped: Promise<void>;
}

export interface Lifetime extends Service {
  /** Registers how to stop a part. Parts stop in the reverse order. */
  defer(step: () => unknown): void;
  /** Stops everything because a part has died. */
  fail(error: Error): void;
}

function createLifetime(): Lifetime {
  const steps: (() => unknown)[] = [];
  const failures: unknown[] = [];
  let begin = () => {};
  const stopped = new Promise<void>((resolve) => (begin = resolve)).then(async () => {
    for (let step = steps.pop(); step; step = steps.pop()) {
      try {
        await step();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  });
  const ended = stopped.catch(() => {});
  return {
    stopped,
    defer: (step) => void steps.push(step),
    stop() {
      begin();
      return ended;
    },
    fail(error) {
      failures.push(error);
      begin();
    },
  };
}

/** Starts parts one after another. If one fails to start, those before it are stopped. */
export async function startParts<Result>(
  start: (lifetime: Lifetime) => Promise<Result>,
): Promise<Result> {
  const lifetime = createLifetime();
  try {
    return await start(lifetime);
  } catch (error) {
    await lifetime.stop();
    throw error;
  }
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** npm passes on a Ctrl-C that the terminal has already delivered, so one press arrives twice. */
const ECHO_MS = 1000;

/** Runs a service until a signal stops it. A second signal ends the process at once. */
export async function runUntilSignal(start: () => Promise<Service>): Promise<void> {
  let firstSignalAt: number | undefined;
  let askToStop = () => {};
  const asked = new Promise<void>((resolve) => (askToStop = resolve));
  const onSignal = () => {
    firstSignalAt ??= performance.now();
    if (performance.now() - firstSignalAt > ECHO_MS) process.exit(130);
    askToStop();
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    const service = await start();
    await Promise.race([asked, service.stopped]).finally(() => service.stop());
    await service.stopped;
  } finally {
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
