import { sameJson } from '@/lib/engine/json/values';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { findCommand } from '@/lib/engine/system/find-command';
import { readOptional } from '@/lib/engine/system/read-optional';
import { runChecked } from '@/lib/engine/system/run-command';
import { editSharedFile } from '@/lib/engine/system/shared-file';
import type { FirewallBackend } from './backend';
import { loadAtBoot, loadsAtBoot, SAVED_RULES } from './nftables-boot';
import { parseTable, renderTable, splitTables, TABLE } from './nftables-syntax';

const HEADER = '# Written by Mooring, for Mooring/Firewall. Edits show as drift.\n';

/** A host without nft has no rules yet. An earlier instance may be about to install it. */
function readTables(context: ReadContext): Promise<Map<string, string>> {
  return context.shared('firewall:nftables', async () => {
    if (!findCommand('nft')) return new Map();
    // Terse, because a block list can have millions of addresses in its sets.
    return splitTables(await runChecked('nft', ['--terse', 'list', 'ruleset'], context));
  });
}

export const nftables: FirewallBackend = {
  async read(context) {
    const live = (await readTables(context)).get(TABLE) ?? '';
    return {
      live: /\bflags dormant\b/.test(live) ? [] : parseTable(live),
      saved: parseTable((await readOptional(SAVED_RULES)) ?? ''),
      isLoadedAtBoot: loadsAtBoot(),
    };
  },

  async write(before, after, context) {
    if (!findCommand('nft')) {
      throw new Error(
        'This host runs no firewalld and has no nft. Install the package "nftables".',
      );
    }
    if (after.isLoadedAtBoot && !before.isLoadedAtBoot) await loadAtBoot(context);
    if (!sameJson(before.live, after.live)) {
      // nft opens stdin by name, which works for a pipe but not for the socket that Node gives.
      await runChecked('sh', ['-c', 'cat | nft -f -'], context, { input: renderTable(after.live) });
    }
    if (!sameJson(before.saved, after.saved)) {
      await editSharedFile(SAVED_RULES, context, () => HEADER + renderTable(after.saved), 0o600);
    }
  },

  // Other tables stay as they are, and have let the connection in.
  isOpenOtherwise: async () => true,

  async obstacle(context) {
    for (const [name, text] of await readTables(context)) {
      if (name === TABLE || !/hook input .*policy drop/.test(text)) continue;
      return `The table "${name}" drops by default, and has to allow this traffic too.`;
    }
    return undefined;
  },
};
