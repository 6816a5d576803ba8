import type { JsonObject } from '@/lib/engine/json/values';
import { limitVariable } from '@/lib/engine/protocol/limits';
import type { ReadContext } from '@/lib/engine/resources/builtin';
import type { Content } from '@/lib/engine/system/files/content';
import { withSourceStream } from '@/lib/engine/system/files/source';
import { detectText, encodeText } from '@/lib/engine/text/decode';

export interface ContentProperties {
  content?: string;
  contentBase64?: string;
  source?: string;
  checksum?: string;
  variables?: JsonObject;
}

/** Whether the content is managed. It fails if the properties contradict each other. */
export function managesContent(properties: ContentProperties): boolean {
  const { content, contentBase64, source, checksum, variables } = properties;
  const given = [content, contentBase64, source].filter((value) => value !== undefined);
  if (given.length > 1) throw new Error('Give only one of content, contentBase64 and source.');
  if (checksum !== undefined && source === undefined) throw new Error('checksum needs a source.');
  if (variables && (content ?? source) === undefined) {
    throw new Error('variables needs a template, in content or source.');
  }
  return given.length === 1;
}

function decodeBase64(text: string): Buffer {
  const compact = text.replace(/\s/g, '');
  if (/[^A-Za-z\d+/]/.test(compact.replace(/==?$/, ''))) {
    throw new Error('contentBase64 is not Base64.');
  }
  return Buffer.from(compact, 'base64');
}

async function render(template: string, variables: JsonObject, context: ReadContext) {
  return (await import('./template')).renderTemplate(template, variables, context);
}

/** The result has the template's own encoding and line endings. */
async function renderStream(
  chunks: AsyncIterable<Uint8Array>,
  variables: JsonObject,
  context: ReadContext,
): Promise<Buffer> {
  const kept: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    kept.push(chunk);
    size += chunk.length;
    if (size > context.limits.documentBytes) {
      throw new Error(
        `The template is larger than ${context.limits.documentBytes} bytes. ` +
          `Raise the limit with ${limitVariable('documentBytes')}.`,
      );
    }
  }
  const template = detectText(Buffer.concat(kept));
  if (template.text.includes('\0')) throw new Error('A binary source cannot be a template.');
  const text = await render(template.text, variables, context);
  return Buffer.from(encodeText({ ...template, text }));
}

/** Hands `use` what the file should hold, and the mode that a copy of its source would have. */
export async function withDeclaredContent<Result>(
  { content = '', contentBase64, source, checksum, variables }: ContentProperties,
  context: ReadContext,
  use: (content: Content, modeOfCopy?: number) => Promise<Result>,
): Promise<Result> {
  if (contentBase64 !== undefined) return use(decodeBase64(contentBase64));
  if (source === undefined) {
    return use(Buffer.from(variables ? await render(content, variables, context) : content));
  }
  return withSourceStream({ source, checksum }, context, async (chunks, mode) =>
    use(variables ? await renderStream(chunks, variables, context) : chunks, mode),
  );
}
