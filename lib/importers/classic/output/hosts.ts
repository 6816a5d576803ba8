import type { Json, JsonObject } from '@/lib/engine/json/values';
import { attempt } from '@/lib/importers/classic/errors';
import { type ClassicHost, LOCALHOST } from '@/lib/importers/classic/model';
import type { ImportedHost } from '@/lib/importers/classic/result';
import type { Session } from '@/lib/importers/classic/session';
import { Table } from '@/lib/importers/classic/values/table';
import { listOf } from '@/lib/importers/classic/values/value';
import { Renderer } from './render';

/** The name, and what only told the compiler how to treat passwords. */
const NOT_A_VARIABLE = /^(NodeName|PSDsc\w+|CertificateFile|Thumbprint)$/i;

const isExpression = (json: Json) => typeof json === 'string' && /^\[(?!\[)/.test(json);

/** Variables are plain data: what needs an expression, a secret above all, is left out. */
function plainData(json: Json): Json {
  if (typeof json === 'string') return json.replace(/^\[\[/, '[');
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.filter((item) => !isExpression(item)).map(plainData);
  const entries = Object.entries(json).filter(([, item]) => !isExpression(item));
  return Object.fromEntries(entries.map(([key, item]) => [key, plainData(item)]));
}

function renderData(table: Table, { at, name }: ClassicHost, session: Session): JsonObject {
  const renderer = new Renderer(session);
  const entries = table.entries().flatMap(([key, value]) =>
    attempt<[string, Json][]>(
      () => [[key, renderer.value(value, name, key)]],
      (failure) => {
        session.warn(failure.at ?? at, `${failure.message} Until then, ${key} is not a variable.`);
        return [];
      },
    ),
  );
  return Object.fromEntries(entries);
}

/** `Role = 'Web', 'Sql'` and `Role = 'Web, Sql'` both give two tags. */
function tagsOf(data: Table): string[] {
  const roles = [...listOf(data.get('Role')), ...listOf(data.get('Roles'))];
  const names = roles.flatMap((role) => (typeof role === 'string' ? role.split(/[,;]/) : []));
  const tags = names.map((name) =>
    name
      .trim()
      .replace(/[^\p{L}\p{N}_.:=@+-]+/gu, '-')
      .replace(/^[.:=@+-]+/, ''),
  );
  return new Table(tags.filter(Boolean).map((tag) => [tag, null])).keys();
}

function buildHost(host: ClassicHost, session: Session): ImportedHost {
  const data = renderData(host.data, host, session);
  const own = Object.entries(data).filter(([key]) => !NOT_A_VARIABLE.test(key));
  const all = { ...renderData(host.nonNodeData, host, session), ...Object.fromEntries(own) };
  return {
    name: host.name,
    data,
    tags: tagsOf(host.data),
    variables: plainData(all) as JsonObject,
  };
}

/** The hosts of the configuration data, then any other node that has a name. */
export function buildHosts(session: Session): ImportedHost[] {
  const hosts = new Map<string, ImportedHost>();
  for (const host of session.hosts) {
    if (hosts.has(host.name.toLowerCase())) continue;
    session.guard(host.at, () => hosts.set(host.name.toLowerCase(), buildHost(host, session)));
  }
  for (const { name } of session.nodes.filter(({ isPattern }) => !isPattern)) {
    const key = name.toLowerCase();
    if (key !== LOCALHOST && !hosts.has(key))
      hosts.set(key, { name, data: {}, tags: [], variables: {} });
  }
  return [...hosts.values()];
}
