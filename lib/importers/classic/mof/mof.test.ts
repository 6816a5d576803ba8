import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Encoding, encodeText } from '@/lib/engine/text/decode';
import { Budget } from '@/lib/importers/classic/budget';
import { importClassic } from '@/lib/importers/classic/import-classic';
import { importCleanly, importText } from '@/lib/importers/classic/testing/import-text';
import { parseMof } from './parse';

const NODE = String.raw`/*
@TargetNode='web.example'
*/
instance of MSFT_Credential as $MSFT_Credential1ref
{ Password = "hunter-22"; UserName = "CORP\\ops"; };
instance of MSFT_xWebBindingInformation as $binding1ref { Port = 80; HostName = NULL; };
instance of MSFT_KeyValuePair as $pair1ref { Key = "a"; Value = "b"; };
instance of MSFT_RoleResource as $MSFT_RoleResource1ref
{
ResourceID = "[WindowsFeature]Iis::[Base]Common";
 Name = "Web-Server"; Ensure = "Present"; Credential = NULL;
 SourceInfo = "::3::1::WindowsFeature"; ModuleName = "PsDesiredStateConfiguration"; ModuleVersion = "1.0";
};
instance of MSFT_xWebsite
{
 ResourceId = "[xWebsite]Café"; BindingInfo = { $binding1ref }; Headers = { $pair1ref }; Flags = { };
 PsDscRunAsCredential = $MSFT_Credential1ref; Enabled = TRUE;
 ModuleName = "xWebAdministration"; ModuleVersion = "1.2.3.4"; ConfigurationName = "Shop";
 DependsOn = { "[windowsfeature]IIS::[Base]Common" };
};
instance of OMI_ConfigurationDocument { Version="2.0.0"; Name="Shop"; };`;

const META = `instance of MSFT_WebDownloadManager as $m { ResourceID = "[ConfigurationRepositoryWeb]a"; RegistrationKey = "key-12345"; };
instance of MSFT_DSCMetaConfiguration { ConfigurationMode = "ApplyAndAutoCorrect"; RebootNodeIfNeeded = True; ConfigurationDownloadManagers = { $m }; };`;

describe('a node document', () => {
  it('gives one instance for each resource, with what they embed', () => {
    const { documents, resources, secrets } = importCleanly('x.mof', NODE);
    expect(documents[0]).toMatchObject({
      node: 'web.example',
      configuration: 'Shop',
      sources: [{ line: 8 }, { line: 14 }],
    });
    expect(resources).toEqual([
      { name: 'Iis::Common', type: 'Mooring.Windows/Feature', properties: { name: 'Web-Server' } },
      {
        name: 'Café',
        type: 'xWebAdministration/xWebsite',
        properties: {
          BindingInfo: [{ Port: 80 }],
          Headers: { a: 'b' },
          Flags: [],
          PsDscRunAsCredential: {
            UserName: 'CORP\\ops',
            Password: "[secret('CORP-ops-password')]",
          },
          Enabled: true,
        },
        dependsOn: ["[resourceId('Mooring.Windows/Feature', 'Iis::Common')]"],
        metadata: { moduleVersion: '1.2.3.4' },
      },
    ]);
    expect(secrets).toEqual([{ name: 'CORP-ops-password', value: 'hunter-22' }]);
  });

  it.each<[Encoding, boolean]>([
    ['utf-16le', true],
    ['utf-16le', false],
    ['utf-16be', true],
    ['utf-8', true],
    ['windows-1252', false],
  ])('is the same in %s (mark: %s) with CRLF', (encoding, hasBom) => {
    const bytes = encodeText({ text: NODE.replaceAll('\n', '\r\n'), encoding, hasBom });
    expect(importClassic({ files: [{ name: 'x.mof', bytes }] }).documents).toEqual(
      importText('x.mof', NODE).documents,
    );
  });

  it('takes its settings from the meta document of its node', () => {
    const result = importCleanly('x.mof', NODE, { with: { 'web.example.meta.mof': META } });
    expect(result.documents.map(({ settings }) => settings)).toEqual([
      { mode: 'auto-correct', intervalSeconds: 900, reboot: true },
    ]);
    expect(JSON.stringify(result)).not.toContain('key-12345');
  });

  it('leaves an encrypted password to be set anew', () => {
    const { secrets } = importCleanly(
      'x.mof',
      NODE.replace('Name="Shop";', 'ContentType="PasswordEncrypted";'),
    );
    expect(secrets).toEqual([{ name: 'CORP-ops-password', value: undefined }]);
  });

  it('reads what people write by hand', () => {
    const { documents, resources } = importCleanly(
      'db-1.mof',
      `INSTANCE OF MSFT_nxFileResource { ResourceId = "[MSFT_nxFileResource]One"; DestinationPath = "/a"; Contents = "x\ny" "z" }
      // No id, and no module.
      instance of nxGroup { GroupName = "g"; };`,
    );
    expect(documents[0].node).toBe('db-1');
    expect(resources).toEqual([
      { name: 'One', type: 'Mooring/File', properties: { path: '/a', content: 'x\nyz' } },
      { name: 'nxGroup2', type: 'Mooring/Group', properties: { name: 'g' } },
    ]);
  });

  it('gives the script that its source gives, without the rest of $Node', () => {
    const entry = (key: string, value: string) => `<En><S N="Key">${key}</S>${value}</En>`;
    const entries =
      entry('LabPassword', '<S N="Value">hunter-22</S>') +
      entry('Zones', '<Obj N="Value"><LST><S>a&amp;b</S><I32>2</I32></LST></Obj>');
    const xml = `<Objs Version="1.1.0.1">\n<Obj RefId="0"><TN RefId="0"><T>System.Collections.Hashtable</T></TN><DCT>${entries}</DCT></Obj></Objs>`;
    const script = `$Node = [System.Management.Automation.PSSerializer]::Deserialize('${xml}')\n$p ='it''s'\n Test-It $Node.Zones $p `;
    const compiled = importCleanly(
      'a.mof',
      `instance of MSFT_ScriptResource { ResourceID = "[Script]s"; TestScript = ${JSON.stringify(script)}; };`,
    );
    const source = importCleanly(
      'a.ps1',
      `Configuration A { $p = "it's"; Node $AllNodes.NodeName { Script s { TestScript = { Test-It $using:Node.Zones $using:p } } } }
      A -ConfigurationData @{ AllNodes = @(@{ NodeName = 'a'; LabPassword = 'hunter-22'; Zones = 'a&b', 2 }) }`,
    );
    expect(compiled.document).toEqual(source.document);
    expect(JSON.stringify(compiled.document)).not.toContain('hunter');
  });

  it.each([
    ['instance of A {\n B = "open; };', '2: Syntax error: The string is never closed'],
    ['instance of A {\n B = 1\n C = 2; };', '3: Syntax error: Expected ";" after the value of B'],
    ['instance of A {\n B = $gone; };', '2: Syntax error: No instance is declared "as $gone"'],
    ['instance of A as $a { B = $a; };\ninstance of C { D = $a; };', 'Nesting goes past the limit'],
    ['[ClassVersion("1.0")] class A : OMI_BaseResource {};', 'the schema of a resource'],
    ['instance of OMI_ConfigurationDocument { DocumentType = "inventory"; };', 'inventory query'],
  ])('refuses %j', (text, message) => {
    expect(importText('a.mof', text).errors.join()).toContain(message);
  });
});

it('parses back any instance that a compiler could write', () => {
  const scalar = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.constantFrom('\\', '"\n', '/* a */', '};'),
    fc.integer(),
    fc.boolean(),
    fc.constant(null),
  );
  const property = fc.tuple(
    fc.stringMatching(/^[A-Z]\w{0,6}$/),
    fc.oneof(scalar, fc.array(scalar, { maxLength: 3 })),
  );
  const gaps = fc.constantFrom('', ' ', '\n\t', ' /* note */ ', ' // note\n');
  const write = (value: unknown, gap: string): string => {
    if (Array.isArray(value))
      return `{${gap}${value.map((item) => write(item, gap)).join(`,${gap}`)}}`;
    return typeof value === 'string'
      ? `"${value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`
      : String(value).toUpperCase();
  };
  const roundTrip = fc.property(fc.array(property, { maxLength: 6 }), gaps, (properties, gap) => {
    const lines = properties.map(([key, value]) => [key, '=', write(value, gap), ';'].join(gap));
    const [instance] = parseMof(`instance of A${gap}{${lines.join(gap)}}${gap};`, new Budget());
    expect(instance!.properties).toEqual(properties);
  });
  fc.assert(roundTrip, { seed: 8, numRuns: 300 });
});
