export const DEFAULT_INTERVAL_SECONDS = 5 * 60;
export const FACTS_INTERVAL_SECONDS = 60 * 60;

const JITTER = 0.1;
const FIRST_RETRY_SECONDS = 30;
const LONGEST_RETRY_SECONDS = 30 * 60;

/** Give or take a tenth, so that hosts that were added together drift apart. */
export function nextCheckTime(from: Date, seconds: number, random = Math.random): Date {
  const spread = 1 + JITTER * (2 * random() - 1);
  return new Date(from.getTime() + seconds * spread * 1000);
}

/** A host that fails is tried again soon, then half as often each time. */
export function retrySeconds(failures: number, intervalSeconds: number): number {
  const first = Math.min(intervalSeconds, FIRST_RETRY_SECONDS);
  return Math.min(first * 2 ** (failures - 1), LONGEST_RETRY_SECONDS);
}
