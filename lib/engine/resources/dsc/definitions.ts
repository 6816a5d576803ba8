import type { JsonObject } from '@/lib/engine/json/values';
import type { BuiltinDefinition, Platform } from '@/lib/engine/resources/builtin';
import { propertiesSchema } from '@/lib/engine/resources/schema';

export const GROUP = 'Microsoft.DSC/Group';
export const ASSERTION = 'Microsoft.DSC/Assertion';
export const INCLUDE = 'Microsoft.DSC/Include';
export const ECHO = 'Microsoft.DSC.Debug/Echo';
export const OS_INFO = 'Microsoft/OSInfo';
const RUN_COMMAND_ON_SET = 'Microsoft.DSC.Transitional/RunCommandOnSet';

const platforms: Platform[] = ['linux', 'darwin', 'win32'];
const common = { version: '0.1.0', platforms, keys: [] };

const text = (description: string) => ({ type: 'string', description });

/** The nested document is checked in full when it is opened. */
const NESTED_DOCUMENT: JsonObject = propertiesSchema(
  ['resources'],
  {
    $schema: text('The address of the DSC document schema.'),
    parameters: { type: 'object', description: 'Its own parameters. Outer ones are out of reach.' },
    variables: { type: 'object', description: 'Its own variables. Outer ones are out of reach.' },
    resources: { type: 'array', description: 'The instances inside.' },
  },
  { additionalProperties: true },
);

/** The resources that ship with Microsoft's dsc on every platform, with its version numbers. */
export const DSC_DEFINITIONS: BuiltinDefinition[] = [
  {
    ...common,
    type: GROUP,
    description: 'A document within a document. Others can depend on it as a whole.',
    confinable: true,
    schema: NESTED_DOCUMENT,
    example: { resources: [{ name: 'greeting', type: ECHO, properties: { output: 'Hello' } }] },
  },
  {
    ...common,
    type: ASSERTION,
    description: 'Instances that are only tested. If one differs, nothing after it runs.',
    confinable: true,
    schema: NESTED_DOCUMENT,
    example: { resources: [{ name: 'linux', type: OS_INFO, properties: { family: 'Linux' } }] },
  },
  {
    ...common,
    type: INCLUDE,
    description: 'Runs another document, with parameters of its own.',
    assetProperties: ['configurationFile', 'parametersFile'],
    confinable: true,
    schema: propertiesSchema(
      [],
      {
        configurationFile: text("The document's path, absolute or from this document's folder."),
        configurationContent: text('The document itself, as YAML or JSON text.'),
        parametersFile: text('The path of a parameters file.'),
        parametersContent: text('The parameters themselves, as YAML or JSON text.'),
      },
      {
        oneOf: [{ required: ['configurationFile'] }, { required: ['configurationContent'] }],
        not: { required: ['parametersFile', 'parametersContent'] },
      },
    ),
    example: { configurationFile: '/etc/mooring/baseline.dsc.yaml' },
  },
  {
    ...common,
    type: ECHO,
    version: '1.0.0',
    description: 'Gives back its input, for trying out expressions.',
    confinable: true,
    schema: propertiesSchema(['output'], {
      output: {
        type: ['string', 'integer', 'boolean', 'array', 'object', 'null'],
        description: 'The value to give back.',
      },
      showSecrets: {
        type: 'boolean',
        description: 'Prints secure values in a local command. It has no effect across a fleet.',
      },
    }),
    example: { output: 'Hello' },
  },
  {
    ...common,
    type: OS_INFO,
    description: 'The operating system. It can be tested, not set.',
    confinable: true,
    textAsTyped: ['version'],
    schema: propertiesSchema([], {
      $id: text('Ignored.'),
      family: { enum: ['Linux', 'macOS', 'Windows'], description: 'The kind of system.' },
      version: text('Its version, or a comparison such as ">=22.04".'),
      edition: text('The edition of Windows.'),
      codename: text('The name of the release, such as "bookworm".'),
      bitness: { enum: [32, 64, '32', '64'], description: 'The width of its addresses.' },
      architecture: text('The processor, as `uname -m` names it.'),
    }),
    example: { family: 'Linux' },
  },
  {
    ...common,
    type: RUN_COMMAND_ON_SET,
    description: 'Runs a command at every apply. It never shows drift.',
    textAsTyped: ['arguments'],
    schema: propertiesSchema(['executable'], {
      executable: text('The program to run. No shell is involved.'),
      arguments: { type: 'array', items: { type: 'string' }, description: 'Its arguments.' },
      exitCode: { type: 'integer', default: 0, description: 'The exit code that means success.' },
    }),
    example: { executable: 'logger', arguments: ['Configuration applied'] },
  },
];
