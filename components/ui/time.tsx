import { useSyncExternalStore } from 'react';
import { formatMoment, formatRelative } from './format';

const TICK_MS = 5000;
const listeners = new Set<() => void>();
let timer: ReturnType<typeof setInterval> | undefined;

function subscribe(listener: () => void) {
  listeners.add(listener);
  timer ??= setInterval(() => listeners.forEach((notify) => notify()), TICK_MS);
  return () => {
    listeners.delete(listener);
    if (listeners.size > 0) return;
    clearInterval(timer);
    timer = undefined;
  };
}

const currentTick = () => Math.floor(Date.now() / TICK_MS) * TICK_MS;

/** The time, to within a few seconds. One timer serves the whole page. */
export const useNow = () => useSyncExternalStore(subscribe, currentTick, () => 0);

export function RelativeTime({ at, never = 'never' }: { at: string | null; never?: string }) {
  const now = useNow();
  if (!at) return <span>{never}</span>;
  return (
    <time dateTime={at} title={formatMoment(at)} className="whitespace-nowrap tabular-nums">
      {formatRelative(Date.parse(at), now)}
    </time>
  );
}
