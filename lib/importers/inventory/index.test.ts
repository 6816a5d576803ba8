import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { read } from './testing/read';

describe('any inventory', () => {
  it('gives hosts or an error, and never throws', () => {
    const piece = fc.constantFrom(
      ...'\n|\n  |,|"|\'|[|]|:|=| |#|@|{{|}}|*a|&a |-|\\|web|1|name|all|hosts|vars|children'.split(
        '|',
      ),
      ...[
        'Host ',
        'ProxyJump ',
        'ansible_host',
        '__proto__',
        'constructor',
        'name,port\n',
        '[a]\n',
      ],
    );
    const text = fc.array(piece, { maxLength: 30, size: 'max' }).map((pieces) => pieces.join(''));
    fc.assert(
      fc.property(text, (given) => {
        const { hosts, errors } = read(given);
        expect(hosts.length + errors.length).toBeGreaterThan(0);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('keeps a variable named __proto__ as data', () => {
    const { hosts } = read('web1 __proto__="{\'a\': 1}"');
    expect(JSON.stringify(hosts[0].variables)).toBe('{"__proto__":{"a":1}}');
  });

  it('is refused when it is a workbook, or too large', () => {
    expect(read('PK\x03\x04\0\0').errors[0]).toContain('Save a workbook as CSV');
    vi.stubEnv('MOORING_LIMIT_DOCUMENT_BYTES', '10');
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(read('web1\nweb2\nweb3').errors[0]).toContain('MOORING_LIMIT_DOCUMENT_BYTES');
  });

  it('has its errors cut to a readable number', () => {
    const { errors } = read(`name,port\n${'a,b\n'.repeat(300)}`);
    expect(errors.slice(200)).toEqual(['202: 100 more errors start here.']);
  });
});
