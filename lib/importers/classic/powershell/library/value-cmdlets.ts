import type { Json } from '@/lib/engine/json/values';
import { CannotEvaluate } from '@/lib/importers/classic/errors';
import {
  itemsOf,
  joinValues,
  toInteger,
  toPlainText,
  toTable,
  toText,
  unsupported,
} from '@/lib/importers/classic/powershell/runtime/convert';
import { askedCredential } from '@/lib/importers/classic/powershell/runtime/parameters';
import { promptedCredential } from '@/lib/importers/classic/powershell/runtime/types';
import { authorsFolder } from '@/lib/importers/classic/powershell/runtime/variables';
import { typeName } from '@/lib/importers/classic/powershell/syntax/expressions';
import { Table } from '@/lib/importers/classic/values/table';
import { Credential, fromJson, Password, type Value } from '@/lib/importers/classic/values/value';
import { type Cmdlet, subjects, wholeText } from './cmdlet';
import { joinPath, splitPath } from './paths';
import { construct } from './statics';

const convertFromJson: Cmdlet = {
  names: ['ConvertFrom-Json'],
  signature: 'InputObject AsHashtable? Depth',
  run(invocation) {
    const text = wholeText(invocation, 'InputObject');
    const learn = (key: string, value: Json) => {
      invocation.context.session.secrets.consider(key, value);
      return value;
    };
    try {
      const json = JSON.parse(text, learn) as Json;
      // Windows PowerShell sends a list down the pipeline in one piece.
      return [fromJson(json, invocation.get('AsHashtable') ? 'hashtable' : 'object')];
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      throw new CannotEvaluate('The text given to ConvertFrom-Json is not valid JSON.');
    }
  },
};

const convertFromStringData: Cmdlet = {
  names: ['ConvertFrom-StringData'],
  signature: 'StringData',
  run(invocation) {
    const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
    const lines = wholeText(invocation, 'StringData').split('\n');
    const settings = lines.map((line) => line.trim()).filter((line) => /^[^#]/.test(line));
    const entries = settings.map((line): [string, Value] => {
      const cut = line.indexOf('=');
      if (cut < 0) throw new CannotEvaluate('A line of the string data has no "=".');
      const value = line.slice(cut + 1).trim();
      return [
        line.slice(0, cut).trim(),
        value.replace(/\\(.)/g, (_, next: string) => escapes[next] ?? next),
      ];
    });
    return [new Table(entries)];
  },
};

const convertToSecureString: Cmdlet = {
  names: ['ConvertTo-SecureString'],
  signature: 'String Key SecureKey AsPlainText? Force?',
  run({ get, input, context: { session } }) {
    // Without -AsPlainText the text is encrypted, and the password must be set anew.
    if (!get('AsPlainText')) return [new Password(undefined)];
    const text = toText(input ?? get('String'), session);
    if (typeof text === 'string') session.secrets.learn('password', text);
    return [new Password(text)];
  },
};

const getCredential: Cmdlet = {
  names: ['Get-Credential'],
  signature: 'Credential|UserName Message Title',
  run({ get, context }) {
    const given = get('Credential');
    if (given instanceof Credential) return [given];
    if (given !== null) return [promptedCredential(toText(given, context.session))];
    return [askedCredential(`CredentialOnLine${context.session.position.line}`, context)];
  },
};

const newObject: Cmdlet = {
  names: ['New-Object'],
  signature: 'TypeName ArgumentList|Args Property',
  run({ get, context: { session } }) {
    const type = typeName(toPlainText(get('TypeName'), session));
    const created = construct(type, itemsOf(get('ArgumentList')), session);
    if (get('Property') === null) return [created];
    return [new Table(toTable(get('Property')).entries(), 'object')];
  },
};

const addMember: Cmdlet = {
  names: ['Add-Member'],
  signature:
    'MemberType|Type Name|NotePropertyName Value|NotePropertyValue InputObject Force? PassThru?',
  run({ get, input, context: { session } }) {
    const kind = toPlainText(get('MemberType'), session);
    if (!/^(noteproperty)?$/i.test(kind)) unsupported(`Add-Member ${kind}`);
    const items = input ?? [get('InputObject')];
    for (const item of items) toTable(item).set(toPlainText(get('Name'), session), get('Value'));
    return get('PassThru') ? items : [];
  },
};

export const VALUE_CMDLETS: Cmdlet[] = [
  convertFromJson,
  convertFromStringData,
  convertToSecureString,
  getCredential,
  newObject,
  addMember,
  {
    names: ['Get-AutomationPSCredential'],
    signature: 'Name',
    run: ({ get, context }) => [
      askedCredential(toPlainText(get('Name'), context.session), context),
    ],
  },
  {
    names: ['Get-AutomationVariable'],
    signature: 'Name',
    run: ({ get, context: { session } }) => [session.parameter(toPlainText(get('Name'), session))],
  },
  {
    names: ['Get-Location', 'pwd', 'gl'],
    signature: '',
    run: ({ context }) => [authorsFolder('PWD', context)],
  },
  {
    names: ['Join-Path'],
    signature: 'Path ChildPath',
    run(invocation) {
      const { get, rest, context } = invocation;
      const text = (part: Value) => toText(part, context.session);
      const children = [get('ChildPath'), ...rest].map(text);
      return subjects(invocation, 'Path').map((path) => children.reduce(joinPath, text(path)));
    },
  },
  {
    names: ['Split-Path'],
    signature: 'Path|LiteralPath Parent? Leaf?',
    run: (invocation) =>
      subjects(invocation, 'Path').map((path) => {
        const { parent, leaf } = splitPath(toText(path, invocation.context.session));
        return invocation.get('Leaf') ? leaf : parent;
      }),
  },
  {
    // Resources take a time span as its text.
    names: ['New-TimeSpan'],
    signature: 'Days Hours Minutes Seconds',
    run({ get }) {
      const part = (name: string, size: number) => toInteger(get(name)) * size;
      const seconds =
        part('Days', 86_400) + part('Hours', 3600) + part('Minutes', 60) + part('Seconds', 1);
      if (seconds < 0) unsupported('a negative time span');
      const days = Math.floor(seconds / 86_400);
      const clock = new Date((seconds % 86_400) * 1000).toISOString().slice(11, 19);
      return [days > 0 ? `${days}.${clock}` : clock];
    },
  },
  {
    names: ['Out-String'],
    signature: 'InputObject',
    run(invocation) {
      const lines = [...subjects(invocation, 'InputObject'), ''];
      return [joinValues(lines, '\r\n', invocation.context.session)];
    },
  },
];
