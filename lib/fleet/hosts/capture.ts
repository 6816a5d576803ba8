import { readLimits } from '@/lib/engine/protocol/limits';
import { requireRole, type Actor } from '@/lib/fleet/access';
import { audit } from '@/lib/fleet/audit';
import type { Fleet } from '@/lib/fleet/fleet';
import { loadScrub } from '@/lib/fleet/secrets/scrub';
import type { CaptureInput } from '@/lib/fleet/shapes/hosts';
import { findHost } from './find';
import { withSession } from './target';

/** For admins only, as it reads any file that the engine can. */
export async function captureFromHost(fleet: Fleet, actor: Actor, { name, things }: CaptureInput) {
  requireRole(actor, 'admin', 'capture from a host');
  const host = await findHost(fleet.db, name);
  await audit(fleet.db, actor, { action: 'host.capture', subject: host.name, detail: { things } });
  const captured = await withSession(fleet, host, (session) =>
    session.capture(things, readLimits()),
  );
  const scrub = await loadScrub(fleet);
  return { document: scrub(captured.document), problems: captured.problems.map(scrub) };
}
