import { IN_BOX, KNOWN_MODULES } from './known-modules';

/** One module of an `Import-DscResource`. */
export interface ModuleImport {
  module: string;
  version: string | undefined;
  /** Empty when it imports all that the module has. */
  resources: string[];
}

interface Origin {
  module: string | undefined;
  version?: string;
}

const same = (left: string, right: string) => left.toLowerCase() === right.toLowerCase();
const knownModule = (name: string) => KNOWN_MODULES.find(({ module }) => same(module, name));
const only = (list: ModuleImport[]) =>
  new Set(list.map(({ module }) => module.toLowerCase())).size === 1 ? list[0] : undefined;

export function canonicalModule(name: string): string {
  return knownModule(name)?.module ?? name;
}

/** `cDisk` has `cDiskNoRestart`, and `OctopusDSC` has `OctopusServer`. */
function isNamedAfter(resource: string, module: string): boolean {
  return resource.toLowerCase().startsWith(module.toLowerCase().replace(/_?dsc$/, ''));
}

function amongImports(resource: string, imports: ModuleImport[]): Origin | undefined {
  const lists = ({ resources }: ModuleImport) =>
    resources.some((name) => same(name.replace(/^(MSFT|DSC)_/i, ''), resource));
  const has = ({ module }: ModuleImport) => knownModule(module)?.resources.test(resource);
  const others = imports.filter(({ module }) => !same(module, IN_BOX));
  const found = imports.find(lists) ?? others.find(has);
  if (found) return found;
  if (knownModule(IN_BOX)?.resources.test(resource)) return { module: IN_BOX };
  const strangers = others.filter(({ module }) => !knownModule(module));
  const namesakes = strangers.filter(({ module }) => isNamedAfter(resource, module));
  return only(strangers) ?? only(namesakes);
}

/** The module that has a resource, or none where that cannot be told. */
export function resolveModule(type: string, imports: ModuleImport[] = []): Origin {
  const [, qualifier, resource = type] = /^(.+)\\(.+)$/.exec(type) ?? [];
  const origin: Origin | undefined = qualifier
    ? (imports.find(({ module }) => same(module, qualifier)) ?? { module: qualifier })
    : (amongImports(resource, imports) ??
      only(imports.filter(({ module }) => !same(module, IN_BOX))) ??
      KNOWN_MODULES.find(({ resources }) => resources.test(resource)));
  return { module: origin?.module && canonicalModule(origin.module), version: origin?.version };
}
