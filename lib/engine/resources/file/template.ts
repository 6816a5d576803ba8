import { Liquid } from 'liquidjs';
import type { JsonObject } from '@/lib/engine/json/values';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import { messageOf } from '@/lib/engine/text/errors';

const RENDER_TIMEOUT_MS = 10_000;
const FILE_TAGS = ['include', 'render', 'layout'];

/** Strict: an unknown variable or filter is an error, except in `if` and before `default`. */
export function renderTemplate(template: string, variables: JsonObject, { limits }: ReadContext) {
  const liquid = new Liquid({
    strictVariables: true,
    strictFilters: true,
    lenientIf: true,
    ownPropertyOnly: true,
    // Templates come from this empty table instead of from the file system.
    templates: {},
    // So that `{%- … -%}` trims one line break, and not the next line's indentation too.
    greedy: false,
    timezoneOffset: 0,
    renderLimit: RENDER_TIMEOUT_MS,
    memoryLimit: limits.operationOutputBytes,
  });
  for (const tag of FILE_TAGS) {
    liquid.registerTag(tag, {
      parse() {
        throw new Error(`{% ${tag} %} is not available, since templates cannot read files`);
      },
      render: () => '',
    });
  }
  try {
    return String(liquid.parseAndRenderSync(template, variables));
  } catch (error) {
    throw new Error(`The template cannot be rendered: ${messageOf(error)}.`);
  }
}
