import type { JsonObject } from '@/lib/engine/json/values';

export interface Location {
  file: string;
  line: number;
}

export interface Problem extends Location {
  severity: 'error' | 'warning';
  message: string;
}

/** What the source says about the assignment. A key is absent where it says nothing. */
export interface ImportedSettings {
  mode?: 'monitor' | 'auto-correct' | 'apply-once';
  intervalSeconds?: number;
  reboot?: boolean;
}

export interface ImportedDocument {
  node: string;
  configuration: string;
  document: JsonObject;
  settings: ImportedSettings;
  /** Where each of `document.resources` was declared, in the same order. */
  sources: Location[];
}

export interface ImportedHost {
  name: string;
  /** The node's entry in `AllNodes`, with the `*` defaults. */
  data: JsonObject;
  tags: string[];
  variables: JsonObject;
}

export interface ImportedSecret {
  name: string;
  /** Undefined when the source does not hold it in clear. Never print or write it. */
  value: string | undefined;
}

export interface ClassicImport {
  documents: ImportedDocument[];
  hosts: ImportedHost[];
  problems: Problem[];
  secrets: ImportedSecret[];
  /** Files that a script reads but that were not given. A name may hold `*` and `?`. */
  wantedFiles: string[];
}
