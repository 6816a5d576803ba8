import { connect } from '@/lib/cli/api/connect';
import type { OutputOptions } from '@/lib/cli/commands/options';
import { EXIT } from '@/lib/cli/exit-code';
import { printDocument, printJson, printNote } from '@/lib/cli/terminal/output';
import { safeText } from '@/lib/cli/terminal/safe-text';

/** For each option, its resource type and the property that names a thing of that type. */
const KINDS = {
  package: ['Mooring/Package', 'name'],
  group: ['Mooring/Group', 'name'],
  user: ['Mooring/User', 'name'],
  directory: ['Mooring/Directory', 'path'],
  file: ['Mooring/File', 'path'],
  link: ['Mooring/Link', 'path'],
  service: ['Mooring/Service', 'name'],
} as const;

type Kind = keyof typeof KINDS;

export async function capture(
  name: string,
  options: OutputOptions & Partial<Record<Kind, string[]>>,
): Promise<number> {
  const things = Object.entries(KINDS).flatMap(([kind, [type, key]]) =>
    (options[kind as Kind] ?? []).map((value) => ({ type, properties: { [key]: value } })),
  );
  if (things.length === 0) {
    throw new Error('Say what to capture, such as --file /etc/motd or --service nginx.');
  }
  const captured = await connect().hosts.capture({ name, things });
  if (options.outputFormat === 'json') printJson(captured);
  else printDocument(captured.document);
  for (const problem of captured.problems) printNote(safeText(problem));
  return captured.problems.length > 0 ? EXIT.failure : EXIT.ok;
}
