import type { JsonObject } from '@/lib/engine/json/values';

export interface InventoryFile {
  /** Shown in problems. Only `group_vars/…` and `host_vars/…` are told by their name. */
  name: string;
  text: string;
}

export interface Place {
  file: string;
  /** Counts from 1. */
  line: number;
}

export interface InventoryProblem extends Place {
  severity: 'error' | 'warning';
  message: string;
}

export interface InventoryHost extends Place {
  name: string;
  address: string;
  port: number;
  /** Absent when the inventory names none. */
  user?: string;
  /** Where the inventory's author keeps the private key. */
  keyFile?: string;
  tags: string[];
  variables: JsonObject;
  /** The name of a host that is earlier in the list, or else of one that must exist already. */
  jump?: string;
  hostKey?: { algorithm?: string; fingerprint: string };
  sudo?: boolean;
  environment?: string;
}

export interface Inventory {
  hosts: InventoryHost[];
  tagVariables: Record<string, JsonObject>;
  /** With any error, the rest is incomplete and nothing should be imported. */
  problems: InventoryProblem[];
}

/** `[user@]address[:port]` */
export interface Destination {
  address: string;
  port?: number;
  user?: string;
}

/** A jump host as an SSH option gives it, which may or may not be in the inventory. */
export interface Hop extends Destination {
  name: string;
}

/** A host as one format's reader leaves it. */
export interface DraftHost extends InventoryHost {
  /** Nearest to the server first. */
  hops?: Hop[];
  /** The name under which known_hosts has it, if not its address. */
  hostKeyAlias?: string;
}
