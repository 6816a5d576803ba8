import { expect, it } from 'vitest';
import { configuration, importCleanly, importText, sourceFile } from './testing/import-text';

const PASSWORD = "Tr0ub4dor's";
const QUOTED = "'Tr0ub4dor''s'";
const CREDENTIAL = `(New-Object PSCredential 'CORP\\ops', (ConvertTo-SecureString ${QUOTED} -AsPlainText -Force))`;

it('makes a secret of the password of a credential, named after its user', () => {
  const { resources, secrets } = importCleanly(
    'a.ps1',
    configuration(`Probe a { Credential = ${CREDENTIAL} }`),
  );
  expect(resources[0].properties.Credential).toEqual({
    UserName: 'CORP\\ops',
    Password: "[secret('CORP-ops-password')]",
  });
  expect(secrets).toEqual([{ name: 'CORP-ops-password', value: PASSWORD }]);
});

it.each([
  `Probe a { AdminPassword = ${QUOTED} }`,
  `$dbPassword = ${QUOTED}; Probe a { Arguments = "/p:$dbPassword /q" }`,
  `$c = ${CREDENTIAL}; Probe a { Text = "pw=$($c.GetNetworkCredential().Password)" }`,
  `$c = ${CREDENTIAL}; Script a { TestScript = { Test-It $using:c } }`,
  `$h = @{ Password = ${QUOTED} }; Script a { TestScript = { Test-It @using:h $using:h } }`,
  `Script a { TestScript = { ConvertTo-SecureString "Tr0ub4dor's" -AsPlainText -Force } }`,
  `Registry a { Key = 'HKLM:\\A'; ValueName = 'DefaultPassword'; ValueData = ${QUOTED} }`,
  "Probe a { Connection = 'Server=db;Password=Tr0ub4dor;' }",
  `nxUser a { UserName = 'a'; Password = ${QUOTED} }`,
  'Node $AllNodes.NodeName { Probe a { Text = "$($Node.LabPassword)!" } }',
])('keeps the password out of documents, hosts and problems: %s', (text) => {
  const data = sourceFile(
    'd.psd1',
    `@{ AllNodes = @(@{ NodeName = 'n'; LabPassword = 'Tr0ub4dor-lab' }) }`,
  );
  for (const keepTypes of [false, true]) {
    const { documents, hosts, problems, secrets } = importCleanly('a.ps1', configuration(text), {
      data,
      keepTypes,
    });
    expect(JSON.stringify({ documents, hosts, problems })).not.toContain('Tr0ub4dor');
    expect(JSON.stringify(documents)).toContain("secret('");
    expect(secrets.every(({ value }) => value?.startsWith('Tr0ub4dor'))).toBe(true);
  }
});

it('asks for a secret where the script would have asked for a password', () => {
  const text = configuration(
    'param([Parameter(Mandatory)] [PSCredential] $Admin) Probe a { Credential = $Admin }',
  );
  const { resources, secrets } = importCleanly('a.ps1', text);
  expect(resources[0].properties.Credential).toEqual({
    UserName: "[parameters('Admin')]",
    Password: "[secret('Admin-password')]",
  });
  expect(secrets).toEqual([{ name: 'Admin-password', value: undefined }]);
});

it('gives two passwords of one user two names', () => {
  const other = CREDENTIAL.replace('Tr0ub4dor', 'another');
  const { secrets } = importCleanly(
    'a.ps1',
    configuration(`Probe a { One = ${CREDENTIAL}; Two = ${other} }`),
  );
  expect(secrets.map(({ name }) => name)).toEqual(['CORP-ops-password', 'CORP-ops-password-2']);
});

it('leaves settings about passwords alone', () => {
  const properties = {
    SendUnencryptedPassword: 'Disabled',
    PasswordFile: 'C:\\passwords',
    MinimumPasswordLength: 12,
  };
  const entries = Object.entries(properties).map(
    ([key, value]) => `${key} = ${JSON.stringify(value).replace('\\\\', '\\')}`,
  );
  expect(
    importCleanly('a.ps1', configuration(`Probe a { ${entries.join(';')} }`)).resources[0]
      .properties,
  ).toEqual(properties);
});

it('keeps a password out of the message of a script that throws it', () => {
  const { errors } = importText(
    'a.ps1',
    configuration(`$password = 'Tr0ub4dor'; throw "bad $password"`),
  );
  expect(errors[0]).toContain('"bad ***"');
});
