const RECORD_SEPARATOR = 0x1e;
const LINE_FEED = 0x0a;
const OPEN_BRACE = 0x7b;
const KEPT_NOISE_BYTES = 4096;

/** One message as RFC 7464 writes it. JSON escapes both delimiters, so neither occurs inside. */
export function encodeFrame(message: object): string {
  return `\x1e${JSON.stringify(message)}\n`;
}

/** The stream cannot be trusted any further. */
export class FrameError extends Error {}

/**
 * Finds messages in a stream that arrives in arbitrary pieces. Whatever lies outside a frame, such
 * as the output of a login script, is skipped.
 */
export class FrameReader {
  /** The pieces of the frame under way; undefined between frames. */
  private pieces: Buffer[] | undefined;
  private size = 0;
  private skipped = Buffer.alloc(0);

  constructor(private readonly maxFrameBytes: number) {}

  /** The start of what was skipped, which often explains why no frame came. */
  get noise(): string {
    return this.skipped.toString('utf8');
  }

  /** Returns the messages that this piece completes. Their shape is the caller's to check. */
  push(chunk: Buffer): unknown[] {
    const messages: unknown[] = [];
    let offset = 0;
    let lineEnd = chunk.indexOf(LINE_FEED);
    while (offset < chunk.length) {
      const separator = chunk.indexOf(RECORD_SEPARATOR, offset);
      const segmentEnd = separator < 0 ? chunk.length : separator;
      if (lineEnd >= 0 && lineEnd < offset) lineEnd = chunk.indexOf(LINE_FEED, offset);

      if (!this.pieces) {
        this.skip(chunk.subarray(offset, segmentEnd));
      } else if (lineEnd >= 0 && lineEnd < segmentEnd) {
        this.collect(chunk.subarray(offset, lineEnd));
        const message = this.finish();
        if (message !== undefined) messages.push(message);
        this.skip(chunk.subarray(lineEnd + 1, segmentEnd));
      } else {
        this.collect(chunk.subarray(offset, segmentEnd));
      }

      if (separator < 0) break;
      this.pieces = [];
      this.size = 0;
      offset = separator + 1;
    }
    return messages;
  }

  private skip(bytes: Buffer): void {
    const room = KEPT_NOISE_BYTES - this.skipped.length;
    if (room > 0 && bytes.length > 0) {
      this.skipped = Buffer.concat([this.skipped, bytes.subarray(0, room)]);
    }
  }

  private collect(bytes: Buffer): void {
    this.size += bytes.length;
    if (this.size > this.maxFrameBytes) {
      throw new FrameError(`A message is larger than the limit of ${this.maxFrameBytes} bytes.`);
    }
    this.pieces?.push(bytes);
  }

  private finish(): unknown {
    const frame = Buffer.concat(this.pieces ?? []);
    this.pieces = undefined;
    // Every message is an object, so anything else was noise that held a stray separator.
    if (frame[0] !== OPEN_BRACE) {
      this.skip(frame);
      return undefined;
    }
    try {
      return JSON.parse(frame.toString('utf8'));
    } catch {
      throw new FrameError('A message is not valid JSON.');
    }
  }
}
