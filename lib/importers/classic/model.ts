import type { JsonObject } from '@/lib/engine/json/values';
import type { Location } from './result';
import type { Deferred, Text } from './values/deferred';
import type { Table } from './values/table';

/** One declared resource, as every format's reader hands it on. */
export interface ClassicInstance {
  at: Location;
  resource: string;
  /** Undefined where the source does not say which module has the resource. */
  module: string | undefined;
  version?: string;
  name: Text;
  properties: Table;
  /** What others may call it, in any letter case: its own id, then those of groups it is in. */
  ids: string[];
  dependsOn: string[];
  notify?: string[];
  condition?: Deferred;
  copy?: Copy;
  /** It is only ever tested, never set. */
  assertion?: boolean;
  /** Further keys of the DSC v3 instance, carried over as they are. */
  carried?: JsonObject;
}

/** A loop over a list that is known only when the document runs. */
export interface Copy {
  name: string;
  count: Deferred;
}

/** The settings of a Local Configuration Manager. */
export interface Manager {
  at: Location;
  properties: Table;
}

export interface ClassicNode {
  at: Location;
  name: string;
  /** The name may stand for many hosts, as an Ansible group does, so it is not one itself. */
  isPattern?: boolean;
  configuration: string;
  instances: ClassicInstance[];
  manager?: Manager;
  /** The source asks for a reboot by some other means than its manager. */
  reboot?: boolean;
  /** Further keys of the DSC v3 document, carried over as they are. */
  carried?: JsonObject;
}

export interface ClassicHost {
  at: Location;
  name: string;
  data: Table;
  nonNodeData: Table;
}

export const LOCALHOST = 'localhost';
