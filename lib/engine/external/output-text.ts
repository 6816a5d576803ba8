import { decodeText } from '@/lib/engine/text/decode';

/** What a program printed, which may be a file as somebody saved it, or be in the host's code page. */
export function decodeOutput(bytes: Buffer): string {
  try {
    return decodeText(bytes);
  } catch {
    // A few unreadable characters should not hide the rest.
    return new TextDecoder().decode(bytes);
  }
}
