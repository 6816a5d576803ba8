import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { client } from '@/components/api/client';
import { INLINE_ERROR } from '@/components/api/query-client';
import type { ScannedHost } from '@/lib/api/types';

const REDRAW_MS = 150;

/** Asks the unconfirmed hosts for their keys. `answers` fills, by host name, as they come. */
export function useKeyScan() {
  const [answers, setAnswers] = useState(new Map<string, ScannedHost>());
  const stream = useRef<AbortController>(null);
  const stop = () => stream.current?.abort();
  useEffect(() => () => stream.current?.abort(), []);

  async function run() {
    stream.current = new AbortController();
    const { signal } = stream.current;
    const found = new Map<string, ScannedHost>();
    const show = () => setAnswers(new Map(found));
    const timer = setInterval(show, REDRAW_MS);
    show();
    try {
      for await (const host of await client.inventory.scanKeys({}, { signal })) {
        found.set(host.name, host);
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      clearInterval(timer);
      show();
    }
  }

  return { answers, stop, scan: useMutation({ mutationFn: run, ...INLINE_ERROR }) };
}
