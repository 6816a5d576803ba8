import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeText, detectText, encodeText } from './decode';

const clean = 'name: café – “déjà” €5\nport: 80\n';
const utf16le = (text) => Buffer.from(text, 'utf16le');

describe('decodeText', () => {
  it.each([
    ['UTF-8', Buffer.from(clean)],
    ['UTF-8 with a BOM', Buffer.from(`\uFEFF${clean}`)],
    ['UTF-16LE', utf16le(`\uFEFF${clean}`)],
    ['UTF-16LE without a BOM', utf16le(clean)],
    ['UTF-16BE', utf16le(`\uFEFF${clean}`).swap16()],
    ['UTF-16BE without a BOM', utf16le(clean).swap16()],
    [
      'Windows-1252',
      Buffer.from('name: caf\xe9 \x96 \x93d\xe9j\xe0\x94 \x805\nport: 80\n', 'latin1'),
    ],
    ['CRLF', Buffer.from(clean.replaceAll('\n', '\r\n'))],
  ])('reads %s as the clean file', (_name, bytes) => {
    expect(decodeText(bytes)).toBe(clean);
  });

  it('tells UTF-8 with a stray byte from Windows-1252', () => {
    const damaged = Buffer.concat([
      Buffer.from('café\nna'),
      Buffer.from([0xef]),
      Buffer.from('ve'),
    ]);
    expect(() => decodeText(damaged)).toThrow('line 2 has a character in another encoding');
    const text = '„Gruß“ É’';
    expect(decodeText(encodeText({ text, encoding: 'windows-1252', hasBom: false }))).toBe(text);
  });

  it('names the cause for files that it cannot read', () => {
    expect(() => decodeText(Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]))).toThrow(/UTF-32/);
    expect(() => decodeText(Buffer.from([0xff, 0xfe, 65]))).toThrow(/UTF-16LE .* cut off/);
  });
});

describe('encodeText', () => {
  it('gives back the bytes that were decoded', () => {
    const unmarked = fc.uint8Array().filter(([first]) => ![0, 0xef, 0xfe, 0xff].includes(first));
    fc.assert(
      fc.property(unmarked, (bytes) => {
        expect(encodeText(detectText(bytes))).toEqual(bytes);
      }),
      { seed: 1252 },
    );
  });

  it('refuses a character that the encoding lacks', () => {
    const file = { text: 'snow ☃', encoding: 'windows-1252', hasBom: false } as const;
    expect(() => encodeText(file)).toThrow('has no character "☃"');
  });
});

describe('a file in a code page', () => {
  it.each([
    ['GBK', 'b7fecef1c6f7'],
    ['Shift-JIS hiragana', '82b182f182c982bf82cd'],
    ['Shift-JIS katakana', '836583588367'],
    ['Windows-1251', 'cff0e8e2e5f2'],
    ['EUC-KR', 'bec8b3e7c7cfbcbcbfe4'],
  ])('is refused as %s, though its bytes can still be kept', (_, hex) => {
    const bytes = Buffer.concat([Buffer.from('a: 1\nb: '), Buffer.from(hex, 'hex')]);
    expect(() => decodeText(bytes)).toThrow('line 2 does not read as Windows-1252');
    expect(Buffer.from(encodeText(detectText(bytes)))).toEqual(bytes);
  });

  it.each(['äöüß ÄÖÜ', '“é€” – £¥©®', 'jäääär ————', 'Þórður, informações', 'àéîõü'])(
    'is read as Western when it says %s',
    (text) => {
      expect(decodeText(encodeText({ text, encoding: 'windows-1252', hasBom: false }))).toBe(text);
    },
  );
});
