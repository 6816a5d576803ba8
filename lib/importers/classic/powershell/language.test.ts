import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { configuration, importText } from '@/lib/importers/classic/testing/import-text';

const probe = (code: string, prelude = '') =>
  importText('a.ps1', `${prelude}\n${configuration(`Probe One { Value = ${code}\n}`)}`);

function valueOf(code: string, prelude?: string) {
  const { resources, errors } = probe(code, prelude);
  expect(errors).toEqual([]);
  return resources[0].properties.Value;
}

describe('PowerShell values', () => {
  it.each<[string, unknown]>([
    ['1 + 2 * 3 - 4 / 2 % 3', 5],
    ["'1' + 2", '12'],
    ["1 + '2'", 3],
    ['2GB + 0x10', 2147483664],
    ['18446744073709551615', '18446744073709551615'],
    ['[int]2.5, [int]3.5', [2, 4]],
    ["'ab' * 2", 'abab'],
    ['3..1', [3, 2, 1]],
    ['(1..5)[-1]', 5],
    ['(1..5)[1..2]', [2, 3]],
    ['6 -band 3 -bor 8', 10],
    ["'it''s'", "it's"],
    ['"a`tb`$c ""q"" $ 5$"', 'a\tb$c "q" $ 5$'],
    ['"$true/$null/$(1,2)/$(1/4)"', 'True//1 2/0.25'],
    ['“it’s” + ‘ fine’', 'it’s fine'],
    ["'A' –eq 'a'", true],
    ["'A' -ceq 'a'", false],
    ["'10' -gt '9'", false],
    ["10 -gt '9'", true],
    ["'a','b','A' -eq 'a'", ['a', 'A']],
    ["'web01' -like 'WEB[0-9]?'", true],
    ["'Web' -in 'db','web' -and 'x' -notcontains 'y'", true],
    ['$true -or $false -and $false', false],
    ["-not @() -and !'' -and [bool]'false'", true],
    ["'a.b' -replace '(\\w)\\.(?<z>\\w)', '${z}$1$$'", 'ba$'],
    ["'a,b,c' -split ',', 2", ['a', 'b,c']],
    ["-join (-split ' a  b ')", 'ab'],
    ["'{1}-{0:D3} {{x}} {0,4}|{2:X}' -f 7, 'a', 255", 'a-007 {x}    7|FF'],
    ["'a-b_c'.Split('-_')", ['a', 'b', 'c']],
    ["'CN=a,OU=b,DC=c'.split(',', 2)[1]", 'OU=b,DC=c'],
    ["'/a/'.Trim('/').PadLeft(3, '0').ToUpper()", '00A'],
    ["'Web'.Contains('web')", false],
    ["'abcdef'.Substring(1, 3).Replace('c', '$&')", 'b$&d'],
    ['(@{ a = 1 }, @{ b = 2 }, @{ A = 3 }).a', [1, 3]],
    ['@{ Count = 7 }.count + @{ a = 1 }.Count + $null.Count', 8],
    ['(1..6).Where({ $_ % 2 }).ForEach{ $_ * 10 }', [10, 30, 50]],
    ['1..9 | ? { $_ -gt 3 } | % { "n$_" } | select -First 2', ['n4', 'n5']],
    ["@{ n = 'b' }, @{ n = 'A' }, @{ n = 'c' } | where n -ne c | sort n | % n", ['A', 'b']],
    ['@(1..3 | ? { $false }).Count', 0],
    ['if (0) { 1 } elseif (1) { 2 }\nelse { 3 }', 2],
    ["switch -Wildcard ('ab') { 'a*' { 1 } '*b' { 2; break } ab { 3 } default { 4 } }", [1, 2]],
    ["switch -Regex ('v12') { '(\\d+)' { $Matches[1] } }", '12'],
    [
      'for ($i = 0; $i -lt 5; $i++) { if ($i -eq 1) { continue }; if ($i -eq 3) { break }; $i }',
      [0, 2],
    ],
    [
      '$(:outer foreach ($a in 1, 2) { foreach ($b in 1, 2) { "$a$b"; continue outer } })',
      ['11', '21'],
    ],
    ['$($n = 0; do { $n += 2 } until ($n -gt 4); $n)', 6],
    ["Join-Path 'C:\\a\\' '\\b'", 'C:\\a\\b'],
    [
      "(Join-Path /srv www), (Split-Path 'C:\\a\\b' -Leaf), (Split-Path 'C:\\a')",
      ['/srv/www', 'b', 'C:\\'],
    ],
    ["[String]::Join('+', @(1, 2)) + [System.String]::Empty", '1+2'],
    ['(\'{"a":[{"b":5}]}\' | ConvertFrom-Json).a[0].b', 5],
    ['("N,V`nx, 1" | ConvertFrom-Csv).V', '1'],
    ['(New-TimeSpan -Hours 29).ToString()', '1.05:00:00'],
    ["@'\n$a ''\n \"@\n'@", "$a ''\n \"@"],
    ['@"\n"$(1 + 1)"\n"@', '"2"'],
    ['1 + <# two #> `\n 2 # three', 3],
  ])('%s', (code, expected) => {
    expect(valueOf(code)).toEqual(expected);
  });

  it('ends a variable in a string where PowerShell does', () => {
    const prelude = "$a = 'x'; ${b c} = 'y'; $h = @{ k = 'z' }";
    expect(valueOf('"$A.txt ${a}b ${b c} $($h.K)$a`:"', prelude)).toBe('x.txt xb y zx:');
  });

  it('calls functions with named, shortened, splatted and piped arguments', () => {
    const prelude = `
      function Get-Name([string] $Stem = 'none', [int] $Number, [switch] $Loud) {
        if ($Loud) { return "$Stem$Number!" }
        "$Stem$Number"
      }
      filter Double { $_ * 2 }
      $splat = @{ Stem = 's'; Loud = $true }`;
    const code = "(Get-Name a 1), (Get-Name -Num '2'), (Get-Name @splat), (4 | Double)";
    expect(valueOf(code, prelude)).toEqual(['a1', 'none2', 's0!', 8]);
  });

  it('keeps assignments in a function local, unless they name the script scope', () => {
    const prelude = '$a = $b = 1; function Set-Both { $a = 2; $script:b = 2 }; Set-Both';
    expect(valueOf('$a, $b', prelude)).toEqual([1, 2]);
  });

  it('keeps the type of a typed variable, and changes lists and hashtables in place', () => {
    const prelude = `
      [string[]] $names = $null; $names += 'a'; $names += 1
      $list = New-Object System.Collections.ArrayList; [void] $list.Add('x')
      $h = @{}; $h.one = 1; $h['two'] = 2; $h.Remove('ONE')
      $first, $rest = 1, 2, 3`;
    expect(valueOf('$names + $list + $h.Keys + $rest', prelude)).toEqual([
      'a',
      '1',
      'x',
      'two',
      2,
      3,
    ]);
  });

  it('sends nothing down a pipeline for a filter that matched nothing', () => {
    expect(valueOf("@($none | % { 'ran' }).Count", '$none = 1 | ? { $false }')).toBe(0);
  });
});

describe('the PowerShell parser', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab $`"\'‘’“”–@{}()#\\;,.\té😀') });
  const singleQuoted = (value: string) => `'${value.replace(/['‘’]/g, '$&$&')}'`;
  const doubleQuoted = (value: string) => `"${value.replace(/[`$"“”]/g, '`$&')}"`;
  const plain = text.filter((value) => !value.includes('#{'));

  it('reads back any text in any kind of quotes', () => {
    const quotings = fc.constantFrom(
      singleQuoted,
      doubleQuoted,
      (value: string) => `@'\n ${value}\n'@.Substring(1)`,
    );
    const property = fc.property(plain, quotings, (value, quote) => {
      expect(valueOf(quote(value))).toBe(value);
    });
    fc.assert(property, { seed: 8, numRuns: 300 });
  });

  it('reads back nested data, whatever parts its entries', () => {
    const { data } = fc.letrec((tie) => ({
      data: fc.oneof(
        { depthSize: 'small' },
        plain,
        fc.integer(),
        fc.boolean(),
        fc.array(fc.oneof(plain, fc.integer()), { maxLength: 4 }),
        fc.dictionary(fc.stringMatching(/^k[a-d]{1,3}$/), tie('data'), {
          maxKeys: 4,
          noNullPrototype: true,
        }),
      ),
    }));
    const write = (value: unknown, gap: string): string => {
      if (typeof value === 'string') return singleQuoted(value);
      if (typeof value !== 'object')
        return typeof value === 'boolean' ? `$${value}` : String(value);
      if (Array.isArray(value)) return `@(${value.map((item) => write(item, gap)).join(gap)})`;
      return `@{${Object.entries(value!)
        .map(([key, item]) => `${key}=${write(item, gap)}`)
        .join(gap)}}`;
    };
    const gaps = fc.constantFrom(';', '\n', ' ;\r\n\n', ' # note\n', ' <# note #>;');
    const property = fc.property(data, gaps, (value, gap) => {
      expect(valueOf(write(value, gap))).toEqual(value);
    });
    fc.assert(property, { seed: 8, numRuns: 200 });
  });

  it('gives arithmetic the usual precedence', () => {
    const step = fc.tuple(fc.constantFrom('+', '-', '*'), fc.integer({ min: 0, max: 20 }));
    const property = fc.property(fc.array(step, { maxLength: 7 }), (steps) => {
      const terms = [1];
      for (const [operator, number] of steps) {
        terms.push(operator === '*' ? terms.pop()! * number : operator === '-' ? -number : number);
      }
      expect(valueOf(`1 ${steps.flat().join(' ')}`)).toBe(
        terms.reduce((sum, term) => sum + term, 0),
      );
    });
    fc.assert(property, { seed: 8 });
  });

  it.each([
    ["$a = 1\n$b = 'open\n", "2: Syntax error: The string is never closed with '."],
    ['Configuration A {\n  Node a {\n}', '1: Syntax error: The closing "}" is missing.'],
    [
      '$a = @"\ntext\n  "@',
      '1: Syntax error: The here-string needs a closing "@ at the very start of a line.',
    ],
    [
      'Configuration A { File b {\n Path "c" } }',
      '2: Syntax error: Expected "=" after the name of the property but found "\\"".',
    ],
  ])('names the line of a syntax error in %j', (script, message) => {
    expect(importText('a.ps1', script).errors).toEqual([message]);
  });
});

describe('the bounds of evaluation', () => {
  it.each([
    ['while ($true) {}', 'limit of 5,000,000 steps'],
    ["$s = 'x'; while ($true) { $s += $s }", 'grows past the limit'],
    ["'x' * 2GB", 'grows past the limit'],
    ['1..2GB', 'limit of 5,000,000 steps'],
    ['function f { f }; f', 'Nesting goes past the limit'],
    [`${'('.repeat(5000)}1${')'.repeat(5000)}`, 'Nesting goes past the limit'],
    ['$h = @{}; $h.h = $h; Configuration A { Probe b { V = $h } }', 'Nesting goes past the limit'],
    ['$s = $env:A; 1..40 | % { $s = "$s $s" }', 'expression grows past the limit'],
    ['Configuration A { 1..10001 | % { Log "m$_" { Message = 1 } } }', 'more than 10000 instances'],
  ])('stops case %#', (script, message) => {
    expect(importText('a.ps1', script).errors.join()).toContain(message);
  });

  it('parses nested commands that could each be a resource', () => {
    const nested = `${'foo ('.repeat(40)}1${')'.repeat(40)}`;
    expect(importText('a.ps1', configuration(nested)).errors).toEqual([
      expect.stringContaining('foo was not run'),
    ]);
  });

  it('stops a pattern that backtracks without end', () => {
    expect(probe(`'${'a'.repeat(60)}!' -match '^(a+)+$'`).errors.join()).toContain(
      'takes too long',
    );
  });
});
