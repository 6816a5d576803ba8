import { createHash } from 'node:crypto';
import type { Login } from '@/lib/ssh/types';
import type { Connection } from './connection';

/** Long enough to carry a connection over from one host of a sweep to the next. */
const IDLE_MS = 3000;

interface Shared {
  connection: Promise<Connection>;
  users: number;
  idleTimer?: NodeJS.Timeout;
}

const bastions = new Map<string, Shared>();

export interface Lease {
  connection: Promise<Connection>;
  release(): void;
}

/** Everything behind one bastion shares a connection, as long as it signs in to it the same way. */
export function leaseBastion(login: Login, open: (login: Login) => Promise<Connection>): Lease {
  const id = createHash('sha256').update(JSON.stringify(login)).digest('base64');
  const existing = bastions.get(id);
  const shared = existing ?? { connection: open(login), users: 0 };
  const forget = () => {
    if (bastions.get(id) === shared) bastions.delete(id);
  };
  if (!existing) {
    bastions.set(id, shared);
    shared.connection.then(({ lost }) => lost.addEventListener('abort', forget), forget);
  }

  function close(): void {
    forget();
    shared.connection.then((connection) => connection.close(), forget);
  }

  clearTimeout(shared.idleTimer);
  shared.users++;
  let released = false;
  return {
    connection: shared.connection,
    release() {
      if (released) return;
      released = true;
      if (--shared.users === 0) shared.idleTimer = setTimeout(close, IDLE_MS).unref();
    },
  };
}
