import { expect, it } from 'vitest';
import { parseScript } from './script-text';

it('gives a script without a shebang to sh', () => {
  expect(parseScript('  true')).toEqual({ interpreter: ['/bin/sh'], text: '  true' });
});

it('finds a shebang after blank lines, and takes its indentation off every line', () => {
  expect(parseScript('\n \n\t\t#!/usr/bin/env python3\n\t\tif 1:\n\t\t\tpass\n\t')).toEqual({
    interpreter: ['/usr/bin/env', 'python3'],
    text: '#!/usr/bin/env python3\nif 1:\n\tpass\n',
  });
});

it('leaves the body alone when only the shebang is indented', () => {
  expect(parseScript('  #! /bin/bash -e\nif x\n  y').text).toBe('#! /bin/bash -e\nif x\n  y');
});

it('reads a script from a Windows editor like any other', () => {
  expect(parseScript('\uFEFF#!/bin/bash\r\ntrue\r\n')).toEqual(parseScript('#!/bin/bash\ntrue\n'));
});
