import type { JsonObject } from '@/lib/engine/json/values';
import type { EngineSession } from '@/lib/ssh';
import { unlessAborted, within } from '@/lib/ssh/waiting';

export interface HoldSettings {
  /** How long a connection is kept after its last use. */
  seconds: number;
  /** How many are kept at once. Those in use may be more. */
  connections: number;
}

export const DEFAULT_HOLD: HoldSettings = { seconds: 120, connections: 500 };

/** A host that has rebooted says nothing until it is spoken to, and a cut link never does. */
const ANSWER_SECONDS = 2;

/** Signing in again now and then shows a key that was revoked or changed on the host. */
const OLDEST_MS = 3_600_000;

export interface Wanted {
  hostId: number;
  /** Stands for everything that decides how the host is reached. */
  settings: string;
  open(): Promise<EngineSession>;
  signal?: AbortSignal;
}

/** The use of a session, which stays open until every loan of it has ended. */
export interface Loan {
  session: EngineSession;
  /** Just gathered, which also proves that the session works. */
  facts: JsonObject;
  /** `keep` holds the connection for the next loan. Without `extend`, no longer than it was to be. */
  end(options: { keep: boolean; extend?: boolean }): void;
}

interface Held {
  hostId: number;
  settings: string;
  session: EngineSession;
  openedAt: number;
  loans: number;
  keptUntil: number;
  idleTimer?: NodeJS.Timeout;
}

/** The connections that one process keeps to hosts, each with a resident engine. */
export class HeldSessions {
  readonly #byHost = new Map<number, Held>();

  constructor(readonly hold: HoldSettings = DEFAULT_HOLD) {}

  get hostIds(): number[] {
    return [...this.#byHost.keys()];
  }

  async borrow(wanted: Wanted): Promise<Loan> {
    const loan = await this.#reuse(wanted);
    if (loan) return loan;

    const held = this.#adopt(wanted, await wanted.open());
    try {
      return await this.#lend(held, unlessAborted(held.session.facts(), wanted.signal));
    } catch (error) {
      held.session.close();
      throw error;
    }
  }

  /** Closes the connections to these hosts, or all of them, unless they are in use. */
  release(hostIds = this.hostIds): void {
    for (const hostId of hostIds) {
      const held = this.#byHost.get(hostId);
      this.#byHost.delete(hostId);
      if (held?.loans === 0) held.session.close();
    }
  }

  async #reuse({ hostId, settings, signal }: Wanted): Promise<Loan | undefined> {
    const held = this.#byHost.get(hostId);
    if (!held) return undefined;
    const isInUse = held.loans > 0;
    if (held.settings === settings && (isInUse || Date.now() - held.openedAt < OLDEST_MS)) {
      const asking = held.session.facts();
      // An engine in use answers after the request that it is working on.
      const answer = isInUse ? asking : within(ANSWER_SECONDS, asking, () => new Error('Late.'));
      const loan = await this.#lend(held, unlessAborted(answer, signal)).catch(() => undefined);
      if (loan) return loan;
      signal?.throwIfAborted();
    }
    this.release([hostId]);
    return undefined;
  }

  #adopt({ hostId, settings }: Wanted, session: EngineSession): Held {
    const held: Held = { hostId, settings, session, openedAt: Date.now(), loans: 0, keptUntil: 0 };
    if (session.closed.aborted) return held;
    if (!this.#byHost.has(hostId)) this.#byHost.set(hostId, held);
    session.closed.addEventListener('abort', () => {
      clearTimeout(held.idleTimer);
      if (this.#byHost.get(hostId) === held) this.#byHost.delete(hostId);
    });
    return held;
  }

  async #lend(held: Held, asking: Promise<JsonObject>): Promise<Loan> {
    held.loans++;
    clearTimeout(held.idleTimer);
    let hasEnded = false;
    const end: Loan['end'] = ({ keep, extend = true }) => {
      if (hasEnded) return;
      hasEnded = true;
      if (keep && extend) held.keptUntil = performance.now() + this.hold.seconds * 1000;
      if (--held.loans === 0) this.#rest(held, keep);
    };
    try {
      return { session: held.session, facts: await asking, end };
    } catch (error) {
      end({ keep: false });
      throw error;
    }
  }

  #rest(held: Held, keep: boolean): void {
    // Making room instead would have a sweep of a larger fleet close each one just before its turn.
    const hasRoom = this.#byHost.size <= this.hold.connections;
    const leftMs = keep ? held.keptUntil - performance.now() : 0;
    const isCurrent = this.#byHost.get(held.hostId) === held;
    if (leftMs <= 0 || !hasRoom || !isCurrent) return held.session.close();
    held.idleTimer = setTimeout(() => held.session.close(), leftMs).unref();
  }
}
