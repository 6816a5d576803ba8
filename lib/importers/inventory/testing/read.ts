import { readInventory } from '@/lib/importers/inventory';

/** Reads files whose names give nothing away, and leaves out where each host was found. */
export function read(...texts: string[]) {
  const inventory = readInventory(texts.map((text, index) => ({ name: `file${index}`, text })));
  const messages = (wanted: string) =>
    inventory.problems
      .filter(({ severity }) => severity === wanted)
      .map(({ line, message }) => `${line}: ${message}`);
  const hosts = inventory.hosts.map(({ file: _file, line: _line, ...host }) => host);
  return {
    hosts,
    named: Object.fromEntries(hosts.map((host) => [host.name, host])),
    lines: inventory.hosts.map(({ line }) => line),
    tagVariables: inventory.tagVariables,
    errors: messages('error'),
    warnings: messages('warning'),
  };
}
