import { builtinDefinitions, documentSchema, validateDocument } from '@/lib/engine/authoring';
import type { JsonObject } from '@/lib/engine/json/values';
import { normaliseText } from '@/lib/engine/text/decode';
import { requireRole, type Actor } from '@/lib/fleet/access';
import type { Fleet } from '@/lib/fleet/fleet';
import type { Analysis, ResourceType } from '@/lib/fleet/shapes/configurations';

export function analyseDocument(
  _fleet: Fleet,
  actor: Actor,
  input: { document: string },
): Analysis {
  requireRole(actor, 'viewer', 'validate a document');
  return validateDocument(normaliseText(input.document));
}

export function getDocumentSchema(_fleet: Fleet, actor: Actor): JsonObject {
  requireRole(actor, 'viewer', 'read the document schema');
  return documentSchema();
}

export function listResourceTypes(_fleet: Fleet, actor: Actor): ResourceType[] {
  requireRole(actor, 'viewer', 'list resource types');
  return builtinDefinitions().map((definition) => ({ ...definition, builtin: true }));
}
