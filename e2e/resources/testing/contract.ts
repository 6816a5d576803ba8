/** How to drive one built-in through the contract. Commands are shell scripts on the host. */
export interface Contract {
  type: string;
  properties: Record<string, unknown>;
  setUp?: string;
  /** Prints the real state, with the system's own tools and not through the engine. */
  probe: string;
  /** What the probe prints once the instance is applied. */
  applied: string | RegExp;
  /** What differs at first. By default, `_exist`. */
  initially?: string[];
  /** For each property, a command that makes it alone drift. They must work in combination. */
  drifts: Record<string, string>;
  /** What the probe prints after `_exist: false`, where that is not what it printed at first. */
  removed?: string;
  isIrreversible?: boolean;
}
