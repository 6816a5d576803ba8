import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { importCleanly, importText, names } from '@/lib/importers/classic/testing/import-text';

const fixture = (name: string) =>
  importCleanly(name, readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8'));

const OPS = { UserName: 'ops', Password: "[secret('ops-password')]" };

describe('Ansible', () => {
  it('reads win_dsc tasks with their variables, loops, conditions and credentials', () => {
    const { resources, document, warnings, secrets, hosts } = fixture('site.yml');
    expect(names(resources)).toEqual([
      'Features (Web-Server)',
      'Features (Web-Asp-Net45)',
      'Site',
      'Group',
    ]);
    expect(resources[2]).toEqual({
      name: 'Site',
      type: 'xWebAdministration/xWebsite',
      requireVersion: '=1.19.0',
      condition: "[parameters('with_site')]",
      properties: {
        PhysicalPath: "[concat('C:\\sites\\', parameters('site.name'))]",
        AuthenticationInfo: { Anonymous: false },
        PsDscRunAsCredential: OPS,
      },
    });
    expect(resources[3].properties.members).toEqual(['kim', 'lee']);
    expect(document.parameters.with_site.type).toBe('bool');
    expect(warnings).toEqual([expect.stringMatching(/^12: debug is not a DSC task/)]);
    expect(secrets).toEqual([{ name: 'ops-password', value: 'hunter-22' }]);
    expect(hosts).toEqual([]);
  });

  it.each([
    [
      "- win_dsc:\n    resource_name: Log\n    Message: '{{ a | upper }}'",
      '3: The import does not evaluate {{ a | upper }}',
    ],
    ['- win_dsc: { resource_name: Log }\n  when: a.rc > 1', '1: The import does not evaluate'],
    ["- win_dsc: { resource_name: Log }\n  loop: '{{ all }}'", '1: The task loops over a variable'],
    ['- win_dsc:\n    a: [', 'The YAML is not valid'],
    ['- hosts: a\n  task:\n    - win_dsc: { resource_name: Log }', '1: No play has a win_dsc task'],
  ])('reports %j', (text, message) => {
    expect(importText('a.yml', text).errors.join()).toContain(message);
  });
});

describe('Puppet', () => {
  it('reads dsc and dsc_* resources with their relationships', () => {
    const { resources, documents, warnings } = fixture('site.pp');
    expect(resources).toEqual([
      { name: 'iis', type: 'Mooring.Windows/Feature', properties: { name: 'Web-Server' } },
      {
        name: 'settings',
        type: 'Mooring/File',
        properties: {
          path: 'C:\\sites\\shop.ini',
          content: "[concat('stage = ', parameters('stage'), '\n')]",
        },
        dependsOn: ["[resourceId('Mooring.Windows/Feature', 'iis')]"],
        metadata: { Mooring: { notify: ["[resourceId('Mooring/Service', 'service')]"] } },
      },
      {
        name: 'service',
        type: 'Mooring/Service',
        properties: { name: 'W3SVC', state: 'running' },
        dependsOn: ["[resourceId('Mooring/File', 'settings')]"],
      },
      {
        name: 'site a',
        type: 'xWebAdministration/xWebsite',
        requireVersion: '=1.19.0',
        properties: { bindinginfo: [{ port: 80 }], psdscrunascredential: OPS },
      },
    ]);
    expect(documents[0].settings).toEqual({ reboot: true });
    expect(warnings).toEqual([
      expect.stringMatching(/^16: File\[C:\/logs\] is not imported, so its order/),
      expect.stringMatching(/^38: file\[C:\/logs\] is not a DSC resource/),
    ]);
  });

  it('gives each node its own document, and follows an if that it can decide', () => {
    const { documents } = importCleanly(
      'a.pp',
      `$on = true
      node 'a', 'b' { if $on == false { dsc_log { 'no': } } else { dsc_log { 'x': dsc_message => 1; 'y': } } }`,
    );
    expect(documents.map(({ node, document }) => [node, ...names(document.resources)])).toEqual([
      ['a', 'x', 'y'],
      ['b', 'x', 'y'],
    ]);
  });

  it.each([
    ["if $facts['a'] { dsc_log { 'a': } }", '1: This depends on the parameter facts.a'],
    [
      "dsc_log { 'a':\n dsc_message => template('a') }",
      '2: The import does not evaluate template()',
    ],
    ["dsc_log { 'a': noop => true }", '1: The attribute noop has no equivalent'],
    ["\ndsc_log { 'a':", '2: Syntax error: The closing "}" is missing.'],
  ])('reports %j', (text, message) => {
    expect(importText('a.pp', text).errors.join()).toContain(message);
  });
});

describe('Chef', () => {
  it('reads dsc_resource blocks with their attributes and helpers', () => {
    const { resources, documents, warnings } = fixture('site.rb');
    expect(resources).toEqual([
      {
        name: 'feature Web-Server',
        type: 'Mooring.Windows/Feature',
        properties: { name: 'Web-Server' },
      },
      {
        name: 'settings',
        type: 'Mooring/File',
        properties: {
          path: "[concat(envvar('SystemDrive'), '/sites/shop.ini')]",
          content: "[concat('port = ', parameters('shop.port'), '\n')]",
        },
      },
      {
        name: 'site',
        type: 'xWebAdministration/xWebsite',
        properties: { bindinginfo: [{ Protocol: 'http', Port: 80 }], psdscrunascredential: OPS },
        dependsOn: ["[resourceId('Mooring/File', 'settings')]"],
      },
    ]);
    expect(documents[0].settings).toEqual({ reboot: true });
    expect(warnings).toEqual([
      expect.stringMatching(/^1: include_recipe is not a dsc_resource/),
      expect.stringMatching(/^12: site runs after settings, but is not notified/),
    ]);
  });

  it.each([
    ["dsc_resource 'a' do\n resource :log\n only_if { true }\nend", '3: only_if has no equivalent'],
    [
      "dsc_resource 'a' do\n resource :log\nend if platform?('windows')",
      '1: The import does not evaluate platform?()',
    ],
    ["dsc_script 'a' do\nend", '1: dsc_script holds a script'],
    ["\ndsc_resource 'a' do", '2: Syntax error: This block is never closed'],
  ])('reports %j', (text, message) => {
    expect(importText('a.rb', text).errors.join()).toContain(message);
  });
});

it('reads back any text in the quotes of Puppet and Ruby', () => {
  const text = fc.string({ unit: fc.constantFrom(...'an \\\'"$#{}]/%\né') });
  const quotings = fc.constantFrom(
    (value: string) => `'${value.replace(/['\\]/g, '\\$&')}'`,
    (value: string, special: RegExp) => `"${value.replace(special, '\\$&')}"`,
  );
  const property = fc.property(text, quotings, (value, quote) => {
    const puppet = `dsc_log { 'a': dsc_message => ${quote(value, /["\\$]/g)} }`;
    const chef = `dsc_resource 'a' do\nresource :log\nproperty :message, ${quote(value, /["\\#]/g)}\nend`;
    expect(importText('a.pp', puppet).resources[0].properties.message).toBe(value);
    expect(importText('a.rb', chef).resources[0].properties.message).toBe(value);
  });
  fc.assert(property, { seed: 8, numRuns: 200 });
});

describe('WinGet', () => {
  it('reads schema 0.2, where an assertion is only ever tested', () => {
    const { resources } = fixture('tools.winget');
    expect(resources[0]).toMatchObject({
      type: 'Microsoft.DSC/Assertion',
      properties: {
        resources: [
          { type: 'Microsoft.Windows.Developer/OsVersion', properties: { MinVersion: '10.0' } },
        ],
      },
    });
    expect(resources[1]).toEqual({
      name: 'Install Git',
      type: 'Microsoft.WinGet.DSC/WinGetPackage',
      properties: { id: 'Git.Git' },
      dependsOn: ["[resourceId('Microsoft.DSC/Assertion', 'os')]"],
      metadata: { description: 'Install Git', winget: { securityContext: 'elevated' } },
    });
    expect(resources[2].properties.value).toBe("[concat(parameters('WinGetConfigRoot'), '\\src')]");
  });

  it('keeps the expressions of a DSC v3 file, and resolves its dependencies by name', () => {
    const { resources, document } = importCleanly(
      'a.dsc.yaml',
      `parameters: { id: { type: string } }
resources:
  - { type: Microsoft.WinGet/Package, name: git, properties: { id: "[parameters('id')]", note: "[[a]" } }
  - { type: Acme/Tool, name: tool, dependsOn: [git] }`,
    );
    expect(document.parameters).toEqual({ id: { type: 'string' } });
    expect(resources[0].properties).toEqual({ id: "[parameters('id')]", note: '[[a]' });
    expect(resources[1].dependsOn).toEqual(["[resourceId('Microsoft.WinGet/Package', 'git')]"]);
  });
});
