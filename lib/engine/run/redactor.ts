import { REDACTED } from '@/lib/engine/json/content-summary';
import { isObject, mapMembers, Secure, type Value } from '@/lib/engine/values/value';

/** Shorter text occurs by chance, so it counts only as a whole word. */
const DISTINCTIVE_LENGTH = 8;
const WORD_LENGTH = 4;

/** Replaces every secure part of a value. */
export function redact(value: Value): Value {
  return value instanceof Secure ? REDACTED : mapMembers(value, redact);
}

function membersOf(value: Value): Value[] {
  if (Array.isArray(value)) return value;
  return isObject(value) ? Object.values(value) : [];
}

function replaceIn(text: string, secret: string): string {
  if (!text.includes(secret)) return text;
  if (secret.length >= WORD_LENGTH) return text.replaceAll(secret, REDACTED);
  const escaped = secret.replace(/\W/g, '\\$&');
  return text.replace(new RegExp(`(?<!\\w)${escaped}(?!\\w)`, 'g'), REDACTED);
}

/** Knows the secret texts of a run, to catch them where a program has echoed them. */
export class Redactor {
  private readonly secrets = new Set<string>();
  private longestFirst: string[] | undefined;

  get isEmpty(): boolean {
    return this.secrets.size === 0;
  }

  /** Learns every string in the secure parts of `value`. */
  learn(value: Value, isSecret = false): void {
    if (value instanceof Secure) this.learn(value.value, true);
    else if (typeof value !== 'string')
      membersOf(value).forEach((each) => this.learn(each, isSecret));
    else if (isSecret && value.trim() !== '') this.learnText(value);
  }

  scrub(text: string): string {
    this.longestFirst ??= [...this.secrets].sort((left, right) => right.length - left.length);
    return this.longestFirst.reduce(
      (rest, secret) =>
        rest
          .split(REDACTED)
          .map((part) => replaceIn(part, secret))
          .join(REDACTED),
      text,
    );
  }

  /** Where no secret is expected, only one too long for chance counts. */
  occursIn(value: Value, isExpected: boolean): boolean {
    if (typeof value !== 'string') {
      return membersOf(value).some((member) => this.occursIn(member, isExpected));
    }
    if (isExpected) return this.scrub(value) !== value;
    return [...this.secrets].some(
      (each) => each.length >= DISTINCTIVE_LENGTH && value.includes(each),
    );
  }

  private learnText(secret: string): void {
    const lines = secret.split('\n').map((line) => line.trim());
    const forms = [
      secret.trim(),
      JSON.stringify(secret).slice(1, -1),
      ...lines.filter((line) => line.length >= DISTINCTIVE_LENGTH),
    ];
    for (const form of forms) this.secrets.add(form);
    this.longestFirst = undefined;
  }
}
