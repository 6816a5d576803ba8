const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** `setTimeout` fires at once when given more than it can count, as a raised limit could. */
export function afterSeconds(seconds: number, action: () => void): NodeJS.Timeout {
  return setTimeout(action, Math.min(seconds * 1000, LONGEST_TIMER_MS));
}

/** Stops waiting, with the signal's reason. The work itself goes on. */
export function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Stops waiting, with the error from `late`. The work itself goes on. */
export function within<T>(seconds: number, work: Promise<T>, late: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = afterSeconds(seconds, () => reject(late()));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
