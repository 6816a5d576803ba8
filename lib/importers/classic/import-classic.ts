import type { JsonObject } from '@/lib/engine/json/values';
import { detectFormat, type Format } from './formats';
import type { ClassicNode } from './model';
import { readMof } from './mof/read-mof';
import { buildDocument } from './output/document';
import { buildHosts } from './output/hosts';
import { listProblems } from './output/problems';
import { learnSecrets } from './output/render';
import { readDataFile, readScript } from './powershell/read-script';
import type { ClassicImport, ImportedDocument } from './result';
import { Session } from './session';
import type { GivenFiles, SourceFile } from './source-files';
import { readAnsible } from './tools/ansible';
import { readChef } from './tools/chef';
import { readPuppet } from './tools/puppet';
import { readWinget } from './tools/winget';
import { labelOf } from './values/deferred';
import type { Table } from './values/table';

export interface ClassicImportRequest extends GivenFiles {
  parameters?: JsonObject;
  /** Leaves every instance as `Module/Resource`. */
  keepTypes?: boolean;
}

const READERS: Record<Exclude<Format, 'script'>, (file: SourceFile, session: Session) => void> = {
  mof: readMof,
  data: readDataFile,
  ansible: readAnsible,
  winget: readWinget,
  puppet: readPuppet,
  chef: readChef,
};

const startOf = ({ name }: SourceFile) => ({ file: name, line: 1 });

/** Scripts with a configuration go first, since they read the other files. */
function readingOrder({ name, bytes }: SourceFile): number {
  if (!/\.ps1$/i.test(name)) return 2;
  // Without its zeros, UTF-16 is near enough to ASCII to find one word in.
  const text = Buffer.from(bytes.filter(Boolean)).toString('latin1');
  return /^\W{0,40}configuration\s/im.test(text) ? 0 : 1;
}

function readFiles({ files, data }: ClassicImportRequest, session: Session): void {
  let shared: Table | undefined;
  if (data) session.guard(startOf(data), () => (shared = readDataFile(data, session)));
  const ranked = files.map((file) => ({ file, rank: readingOrder(file) }));
  for (const { file } of ranked.sort((left, right) => left.rank - right.rank)) {
    if (session.files.consumed.has(file)) continue;
    session.guard(startOf(file), () => {
      const format = detectFormat(file.name, session.files.text(file));
      if (format === 'script') readScript(file, session, shared);
      else READERS[format](file, session);
    });
  }
}

/** A meta-configuration gives its settings to the documents of its node, if there are any. */
function shareManagers(nodes: ClassicNode[]): ClassicNode[] {
  const isMeta = ({ instances, manager }: ClassicNode) => instances.length === 0 && manager;
  const metas = new Map(nodes.filter(isMeta).map((node) => [node.name.toLowerCase(), node]));
  const merged = new Set<ClassicNode>();
  for (const node of nodes) {
    const meta = metas.get(node.name.toLowerCase());
    if (!meta || node.instances.length === 0) continue;
    node.manager = meta.manager;
    merged.add(meta);
  }
  return nodes.filter((node) => !merged.has(node));
}

function learnAllSecrets(session: Session): void {
  for (const { at, name, data, nonNodeData } of session.hosts) {
    session.guard(at, () => learnSecrets([data, nonNodeData], name, session));
  }
  for (const { at, instances } of session.nodes) {
    session.guard(at, () => {
      for (const { name, properties } of instances)
        learnSecrets(properties, labelOf(name), session);
    });
  }
}

function reportDoubts(session: Session): void {
  const [first] = session.files.all;
  for (const name of session.unusedParameters()) {
    if (first)
      session.warn(startOf(first), `Nothing takes the parameter ${name}. Check its spelling.`);
  }
  for (const [file, line] of session.files.guessed) {
    const message = 'The file is not Unicode, and was read as Windows-1252.';
    session.warn({ file, line }, `${message} If it is in another code page, save it as UTF-8.`);
  }
}

/** Converts classic DSC to DSC v3 documents. It runs nothing, and reads nothing but what it is given. */
export function importClassic(request: ClassicImportRequest): ClassicImport {
  const { parameters = {}, keepTypes = false } = request;
  const session = new Session(request, parameters);
  readFiles(request, session);
  session.budget.renew();
  learnAllSecrets(session);
  const documents: ImportedDocument[] = [];
  for (const node of shareManagers(session.nodes)) {
    session.guard(node.at, () => documents.push(buildDocument(node, keepTypes, session)));
  }
  const hosts = buildHosts(session);
  reportDoubts(session);
  return {
    documents,
    hosts,
    problems: listProblems(session),
    secrets: session.secrets.list(),
    wantedFiles: [...session.files.wanted],
  };
}
