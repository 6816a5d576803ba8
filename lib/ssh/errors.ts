import type { HostKey } from './types';

export type FailureKind =
  | 'unreachable'
  | 'host-key-changed'
  /** No key is pinned yet, so nothing was tried. */
  | 'host-key-unconfirmed'
  | 'authentication'
  | 'sudo'
  | 'install'
  /** The engine refused the request, crashed, or sent something invalid. */
  | 'engine'
  /** The link dropped during a request, whose outcome is unknown. */
  | 'connection-lost';

/** Every failure to reach or use a host. Its message names the cause, for people. */
export class HostError extends Error {
  override readonly name = 'HostError';

  constructor(
    readonly kind: FailureKind,
    message: string,
    /** With `host-key-changed`, the key that the target itself now shows. */
    readonly offeredKey?: HostKey,
  ) {
    super(message);
  }
}
