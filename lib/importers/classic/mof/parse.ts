import type { Budget } from '@/lib/importers/classic/budget';
import { Scanner } from '@/lib/importers/classic/scanner';
import { wholeNumber } from '@/lib/importers/classic/values/value';

export type MofValue = null | boolean | number | string | MofValue[] | MofInstance;

export interface MofInstance {
  className: string;
  line: number;
  properties: [string, MofValue][];
  /** Another instance holds it, so it is not a resource by itself. */
  isEmbedded: boolean;
}

const TRIVIA = /\s+|\/\/.*|\/\*[^]*?\*\/|#pragma.*/iy;
const NAME = /[\p{L}_][\p{L}\p{N}_]*/uy;
const NUMBER = /([-+]?)(0x[\da-f]+|[01]+b\b|\d*\.\d+(?:e[-+]?\d+)?|\d+)/iy;
const ESCAPES = new Map(Object.entries({ b: '\b', t: '\t', n: '\n', f: '\f', r: '\r' }));
const WORDS = new Map<string, MofValue>(Object.entries({ true: true, false: false, null: null }));

class MofParser extends Scanner {
  private readonly aliases = new Map<string, MofInstance>();
  private readonly forward = new Map<MofInstance, { alias: string; line: number }>();

  document(): MofInstance[] {
    const instances: MofInstance[] = [];
    while (!this.skip().done) {
      this.qualifiers();
      if (this.sees(/class\s/iy)) {
        this.fail(
          'This MOF declares a class, so it is the schema of a resource. Import a compiled configuration.',
        );
      }
      instances.push(this.instance());
      this.skip().take(';');
    }
    for (const { alias, line } of this.forward.values()) {
      this.fail(`No instance is declared "as $${alias}".`, line);
    }
    return instances;
  }

  private skip(): this {
    while (this.take(TRIVIA));
    if (this.sees('/*')) this.fail('This comment is never closed with "*/".');
    return this;
  }

  private qualifiers(): void {
    if (!this.skip().take('[')) return;
    while (!this.skip().take(']')) {
      if (this.sees('"')) this.string();
      else this.expect(/[^\]"]+/y, '"]"');
    }
    this.skip();
  }

  /** An alias may be used before its instance is declared, so both share one object. */
  private aliased(alias: string): MofInstance {
    const known = this.aliases.get(alias.toLowerCase());
    if (known) return known;
    const instance = { className: '', line: this.line, properties: [], isEmbedded: false };
    this.aliases.set(alias.toLowerCase(), instance);
    this.forward.set(instance, { alias, line: this.line });
    return instance;
  }

  private instance(): MofInstance {
    const { line } = this;
    this.expect(/instance\b/iy, '"instance of"');
    this.skip().expect(/of\b/iy, '"of"');
    const className = this.skip().expect(NAME, 'the name of a class');
    let instance: MofInstance = { className, line, properties: [], isEmbedded: false };
    if (this.skip().take(/as\b/iy)) {
      const alias = this.skip()
        .expect(/\$[\p{L}\p{N}_]+/uy, 'an alias')
        .slice(1);
      // A later instance with the same alias takes the name over.
      if (!this.forward.has(this.aliased(alias))) this.aliases.delete(alias.toLowerCase());
      instance = Object.assign(this.aliased(alias), { className, line });
      this.forward.delete(instance);
    }
    this.skip().expect('{');
    while (!this.skip().take('}')) {
      if (this.done) this.fail('This instance is never closed with "}".', line);
      if (this.take(';')) continue;
      this.qualifiers();
      const name = this.expect(NAME, 'the name of a property');
      this.skip().expect('=');
      instance.properties.push([name, this.value()]);
      if (!this.skip().sees('}')) this.expect(';', `";" after the value of ${name}`);
    }
    return instance;
  }

  private value(): MofValue {
    if (this.skip().sees('"')) return this.string();
    if (this.take('{')) return this.nested(() => this.list());
    const alias = this.match(/\$([\p{L}\p{N}_]+)/uy)?.[1];
    if (alias || this.sees(/instance\s/iy)) {
      const instance = alias ? this.aliased(alias) : this.nested(() => this.instance());
      instance.isEmbedded = true;
      return instance;
    }
    if (this.take("'")) {
      const character = this.take('\\') ? this.escape() : this.expect(/[^']/y, 'a character');
      this.expect("'");
      return character;
    }
    const word = this.take(/(true|false|null)\b/iy);
    return word ? (WORDS.get(word.toLowerCase()) ?? null) : this.number();
  }

  private list(): MofValue[] {
    const items: MofValue[] = [];
    while (!this.skip().take('}')) {
      items.push(this.value());
      if (!this.skip().sees('}')) this.expect(',', '"," or "}"');
    }
    return items;
  }

  private number(): number | string {
    const [, sign, digits = ''] = this.match(NUMBER) ?? this.unexpected('a value');
    if (digits.includes('.')) return Number(`${sign}${digits}`);
    const literal = digits.replace(/^([01]+)b$/i, '0b$1').replace(/^0(?=[0-7]+$)/, '0o');
    return wholeNumber(sign === '-' ? -BigInt(literal) : BigInt(literal));
  }

  private escape(): string {
    const code = this.match(/x([\da-f]{1,4})/iy)?.[1];
    if (code) return String.fromCharCode(parseInt(code, 16));
    const character = this.take(/[btnfr"'\\]/y);
    // Hand-written files hold paths and patterns with single backslashes.
    return character === undefined ? '\\' : (ESCAPES.get(character) ?? character);
  }

  /** Strings side by side are one. */
  private string(): string {
    let text = '';
    for (let { line } = this; this.take('"'); { line } = this.skip()) {
      while (!this.take('"')) {
        if (this.done) this.fail('The string is never closed with ".', line);
        text += this.take('\\') ? this.escape() : this.take(/[^"\\]+/y);
      }
    }
    return text;
  }
}

export function parseMof(text: string, budget: Budget): MofInstance[] {
  return new MofParser(text, budget).document();
}
