import { describe, expect, it } from 'vitest';
import {
  configuration,
  importCleanly,
  importText,
  names,
  sourceFile,
} from '@/lib/importers/classic/testing/import-text';

const log = (name: string, message: string, rest = '') =>
  `Probe ${name} { Text = ${message}; ${rest} }`;
const body = (text: string, options = {}) => importCleanly('a.ps1', configuration(text), options);
const texts = (resources: { properties: { Text: unknown } }[]) =>
  resources.map(({ properties }) => properties.Text);

const DATA = `@{ AllNodes = @(
  @{ NodeName = '*'; Port = 80 }
  @{ NodeName = 'a'; Role = 'Web', 'Edge Cache' }
  @{ NodeName = 'b'; Role = 'Sql, Web'; port = 81 }
); NonNodeData = @{ Zone = 'z' } }`;

describe('parameters', () => {
  const script = (call: string) =>
    `${configuration(`param([Parameter(Mandatory)] [string] $Name, [int] $Port = 80, [bool] $Tls = $true)
      ${log('a', '"${Name}:$($Port + 1):$Tls"')}`)}\n${call}`;

  it("takes defaults, then the script's call, then --param", () => {
    const textOf = (call: string, parameters = {}) =>
      texts(importCleanly('a.ps1', script(call), { parameters }).resources);
    expect(textOf('Test -Name x')).toEqual(['x:81:True']);
    expect(textOf('$p = @{ Name = "x"; Port = 1 }; test @p -OutputPath .')).toEqual(['x:2:True']);
    expect(textOf('Test -Name x -Port 1', { PORT: '9', tls: 'false' })).toEqual(['x:10:False']);
  });

  it('turns a mandatory parameter that is not given into one of the document', () => {
    const { document, resources } = importCleanly('a.ps1', script(''));
    expect(document.parameters).toEqual({ Name: { type: 'string' } });
    expect(texts(resources)).toEqual(["[concat(parameters('Name'), ':81:True')]"]);
  });

  it('gives --param once to a script that passes its own parameter on', () => {
    const text = `param($Name)\n${script('Test -Name "$Name-1"')}`;
    expect(texts(importCleanly('a.ps1', text, { parameters: { Name: 'x' } }).resources)).toEqual([
      'x-1:81:True',
    ]);
  });

  it('refuses a value of the wrong type, and warns of one that nothing takes', () => {
    const { errors, warnings } = importText('a.ps1', script(''), {
      parameters: { Port: 'many', Prot: '1' },
    });
    expect(errors.join()).toContain('2: The parameter Port must be a whole number.');
    expect(warnings.join()).toContain('Nothing takes the parameter Prot.');
  });

  it('makes expressions of $env: values and Octopus tokens, and escapes a leading bracket', () => {
    const { document, resources } = body(
      [
        log('a', '"$env:SystemDrive\\it\'s"'),
        log('b', "'#{Site.Root}/##{x}'"),
        log('c', "'[section]'"),
      ].join('\n'),
    );
    expect(texts(resources)).toEqual([
      "[concat(envvar('SystemDrive'), '\\it''s')]",
      "[concat(parameters('Site.Root'), '/#{x}')]",
      '[[section]',
    ]);
    expect(Object.keys(document.parameters)).toEqual(['Site.Root']);
  });

  it('keeps both branches of an if that a parameter decides', () => {
    const { resources } = body(`param([Parameter(Mandatory)] [string] $Stage)
      if ($Stage -eq 'Prod') { $level = 'warn'; ${log('alarm', '1')} } else { $level = 'debug' }
      ${log('level', '$level')}`);
    const test = "equals(toLower(parameters('Stage')), 'prod')";
    expect(resources[0].condition).toBe(`[${test}]`);
    expect(resources[1]).not.toHaveProperty('condition');
    expect(resources[1].properties.Text).toBe(`[if(${test}, 'warn', 'debug')]`);
  });

  it('makes a copy loop of a foreach over a list parameter', () => {
    const { resources } = body(`param([Parameter(Mandatory)] [string[]] $Names)
      foreach ($name in $Names) { ${log('"n$name"', '$name')} }`);
    expect(resources[0]).toMatchObject({
      name: "[concat('n', parameters('Names')[copyIndex()])]",
      copy: { count: "[length(parameters('Names'))]" },
    });
  });
});

describe('nodes and their data', () => {
  const script = configuration(`Node $AllNodes.NodeName { ${log('port', '$Node.Port')} }
    node $AllNodes.Where{ $_.Role -contains 'web' }.NodeName { ${log('zone', '$ConfigurationData.NonNodeData.Zone')} }`);

  it('gives each node its own document, and each entry a host', () => {
    const { documents, hosts } = importCleanly('a.ps1', script, {
      data: sourceFile('d.psd1', DATA),
    });
    expect(documents.map(({ node, document }) => [node, texts(document.resources)])).toEqual([
      ['a', [80, 'z']],
      ['b', [81]],
    ]);
    expect(hosts[0]).toEqual({
      name: 'a',
      data: { NodeName: 'a', Role: ['Web', 'Edge Cache'], Port: 80 },
      tags: ['Web', 'Edge-Cache'],
      variables: { Role: ['Web', 'Edge Cache'], Port: 80, NonNodeData: { Zone: 'z' } },
    });
    expect(hosts[1]!.tags).toEqual(['Sql', 'Web']);
  });

  it.each([
    [`Test -ConfigurationData ${DATA}`, {}],
    ['Test -ConfigurationData .\\*.PSD1', { 'd.psd1': DATA }],
    ['Test -ConfigurationData C:\\work\\d.psd1', { 'd.psd1': DATA }],
    [
      '$d = Import-PowerShellDataFile (Join-Path $PSScriptRoot d.psd1); Test -Conf $d',
      { 'd.psd1': DATA },
    ],
    ['. $PSScriptRoot\\d.ps1; Test -ConfigurationData $d', { 'd.ps1': `$d = ${DATA}` }],
    ['', { 'a.psd1': DATA, 'other.psd1': '@{ AllNodes = @() }' }],
  ])('finds the data in case %#', (call, files) => {
    expect(importCleanly('a.ps1', `${script}\n${call}`, { with: files }).documents).toHaveLength(2);
  });

  it('says what to do when the data is missing', () => {
    expect(importText('a.ps1', script).errors[0]).toMatch(
      /^2: This needs configuration data.*--data/,
    );
    const named = importText('a.ps1', configuration(`Node a { ${log('port', '$Node.Port')} }`));
    expect(named.errors[0]).toContain('--data');
  });

  it('puts a script without a Node block, or for this computer, on localhost', () => {
    const { documents, hosts } = body(
      `${log('a', '1')}\nNode $env:COMPUTERNAME { ${log('b', '2')} }`,
    );
    expect(documents.map(({ node }) => node)).toEqual(['localhost']);
    expect(documents[0].sources).toEqual([
      { file: 'a.ps1', line: 2 },
      { file: 'a.ps1', line: 3 },
    ]);
    expect(hosts).toEqual([]);
  });

  it.each([
    ['@{ AllNodes = @(@{ Role = 1 }) }', 'with a NodeName'],
    ["@{ AllNodes = @(@{ NodeName = 'a' }, @{ NodeName = 'A' }) }", 'has A twice'],
    ["@{ ModuleVersion = '1.0' }", 'module manifest'],
  ])('refuses the data file %s', (text, message) => {
    expect(importText('d.psd1', text).errors.join()).toContain(message);
  });
});

describe('resources', () => {
  it('expands composites, and dependencies on and inside them', () => {
    const { resources } = importCleanly(
      'a.ps1',
      `Configuration Pair { param($Word) ${log('one', '$Word')}\n${log('two', '2', "DependsOn = '[probe]ONE'")} }
      ${configuration(`${log('first', '0')}
        Pair p { Word = 'w'; DependsOn = '[Probe]first' }
        ${log('last', '3', "DependsOn = '[Pair]p'")}`)}`,
    );
    const needs = resources.map(({ dependsOn = [] }) =>
      dependsOn.map((id: string) => id.split("'")[3]),
    );
    expect(names(resources)).toEqual(['first', 'one::p', 'two::p', 'last']);
    expect(needs).toEqual([[], ['first'], ['one::p', 'first'], ['one::p', 'two::p']]);
  });

  it('takes a composite from its schema file, and lets a configuration share a name with a resource', () => {
    const files = { 'Pair.schema.psm1': `Configuration Pair { ${log('one', '1')} }` };
    const { resources } = importCleanly(
      'a.ps1',
      `Configuration Probe { Pair p {}\n${log('own', '2')} }`,
      { with: files },
    );
    expect(names(resources)).toEqual(['one::p', 'own']);
  });

  it('expands the built-in sets', () => {
    const { resources } = body("WindowsFeatureSet Web { Name = 'A', 'B'; Ensure = 'Absent' }");
    expect(resources).toEqual(
      ['A', 'B'].map((name, index) => ({
        name: `Resource${index}::Web`,
        type: 'Mooring.Windows/Feature',
        properties: { name, _exist: false },
      })),
    );
  });

  it('reads embedded instances, and the module and version of each resource', () => {
    const { resources } =
      body(`Import-DscResource -ModuleName @{ ModuleName = 'xWebAdministration'; ModuleVersion = '1.19.0.0' }, Acme
      xWebsite Shop { BindingInfo = @(
        MSFT_xWebBindingInformation
        { Port = 80 }
        foreach ($port in 443) { MSFT_xWebBindingInformation { Port = $port; HostName = $null } }
      ) }
      Widget One { Size = 1 }`);
    expect(resources).toEqual([
      {
        name: 'Shop',
        type: 'xWebAdministration/xWebsite',
        requireVersion: '=1.19.0',
        properties: { BindingInfo: [{ Port: 80 }, { Port: 443 }] },
      },
      { name: 'One', type: 'Acme/Widget', properties: { Size: 1 } },
    ]);
  });

  it('does not guess between modules that it does not know', () => {
    const { resources, warnings } = body('Import-DscResource -Module Acme, Zeta\nWidget One {}');
    expect(resources[0].type).toBe('UnknownModule/Widget');
    expect(warnings[0]).toContain('does not say which module has Widget');
  });

  it('puts the values of $using: before a script, and only the entries that it needs', () => {
    const { resources } = body(`$site = @{ Name = "it's"; Other = 1 }; $ports = 1, 2
      Script s { GetScript = {}; SetScript = {}; TestScript = { Test-It $using:site.Name $Using:ports $env:X } }`);
    expect(resources[0].properties.testScript).toBe(
      "$ports = @(1, 2)\n$site = @{ 'Name' = 'it''s' }\n Test-It $site.Name $ports $env:X ",
    );
  });

  it.each([
    [
      log('a', '1', "DependsOn = '[Probe]b'"),
      '2: a depends on [Probe]b, which this node does not have.',
    ],
    [`${log('a', '1')}\n${log('A', '2')}`, '3: [Probe]A is declared twice for one node.'],
    [
      `${log('a', '1', "DependsOn = '[Probe]b'")}\n${log('b', '1', "DependsOn = '[Probe]a'")}`,
      'in a circle',
    ],
    ["File a { Contents = 'x' }", '2: [File]a has no DestinationPath.'],
    ["File a { DestinationPath = 'x'; Ensure = 'Presnt' }", 'must be one of Present, Absent'],
  ])('reports mistake %#', (text, message) => {
    expect(importText('a.ps1', configuration(text)).errors.join()).toContain(message);
  });
});

describe('what cannot be evaluated', () => {
  const script = `$today = Get-Date\n${configuration(`${log('a', '"on $today"')}\n${log('b', '2')}`)}`;

  it('is an error on its own line, and a parameter that the document cannot run without', () => {
    const { errors, warnings, resources, document } = importText('a.ps1', script);
    expect(errors).toEqual([expect.stringMatching(/^1: .*Get-Date was not run.*"a.Text"/)]);
    expect(warnings.join()).not.toContain('Get-Date');
    expect(texts(resources)).toEqual(["[parameters('a.Text')]", 2]);
    expect(document.parameters['a.Text']).not.toHaveProperty('defaultValue');
  });

  it('can be given as the variable or as the property', () => {
    const textOf = (parameters: Record<string, string>) =>
      texts(importCleanly('a.ps1', script, { parameters }).resources)[0];
    expect([textOf({ today: 'Monday' }), textOf({ 'a.Text': 'never' })]).toEqual([
      'on Monday',
      'never',
    ]);
  });

  it('is only a warning where no document depends on it', () => {
    const { warnings } = importCleanly(
      'a.ps1',
      `Install-Module nx\n${configuration(log('a', '1'))}`,
    );
    expect(warnings[0]).toMatch(/^1: .*Install-Module was not run/);
  });

  it.each([
    `if (Test-Path C:\\x) { ${log('a', '1')} }`,
    `$v = 1; if (Get-Thing) { $v = 2 }\n${log('a', '$v')}`,
    `foreach ($s in Get-Service) { ${log('$s', '1')} }`,
    'Remove-Item C:\\x',
    "Invoke-Expression 'File a {}'",
    "throw 'no'",
    `while ($true) { try { Get-Thing; break } catch { Start-Sleep 1 } }`,
  ])('is never taken for false or left out in silence: %s', (text) => {
    expect(importText('a.ps1', configuration(text)).errors[0]).toMatch(/^2: /);
  });
});

describe('LCM settings', () => {
  const settingsOf = (entries: string) =>
    body(`${log('a', '1')}\nLocalConfigurationManager { ${entries} }`).documents[0].settings;

  it("become the assignment's, with the LCM's own defaults", () => {
    expect(settingsOf('')).toEqual({ mode: 'monitor', intervalSeconds: 900, reboot: false });
    expect(settingsOf("ConfigurationMode = 'ApplyOnly'").mode).toBe('apply-once');
    expect(
      settingsOf(
        "ConfigurationMode = 'applyandautocorrect'; ConfigurationModeFrequencyMins = 60; RebootNodeIfNeeded = $true",
      ),
    ).toEqual({ mode: 'auto-correct', intervalSeconds: 3600, reboot: true });
    expect(body(log('a', '1')).documents[0].settings).toEqual({});
  });

  it('pass from a meta-configuration to the document of its node, without the registration key', () => {
    const result = importCleanly(
      'a.ps1',
      `[DSCLocalConfigurationManager()]
      configuration Meta { Node a {
        Settings { ConfigurationMode = 'MonitorOnly' }
        ConfigurationRepositoryWeb Pull { ServerURL = 'https://pull'; RegistrationKey = 'key-12345' }
      } }
      ${configuration(`Node A { ${log('a', '1')} }`)}`,
    );
    expect(result.documents).toMatchObject([{ node: 'A', settings: { mode: 'monitor' } }]);
    expect(result.warnings[0]).toMatch(/^4: ConfigurationRepositoryWeb is not imported/);
    expect(JSON.stringify(result)).not.toContain('key-12345');
  });
});
