import type { JsonObject } from '@/lib/engine/json/values';

/** `Owner[.Area…]/Name` */
export const TYPE_PATTERN = '^\\w+(\\.\\w+)*/\\w+$';

const text = (description: string) => ({ type: 'string', description });
const integer = (description: string) => ({ type: 'integer', description });
const freeObject = (description: string) => ({ type: 'object', description });

function record(description: string, required: string[], properties: JsonObject): JsonObject {
  return { type: 'object', description, additionalProperties: false, required, properties };
}

const DATA_TYPE = {
  description: 'The type of the value. Secure values are never shown or logged.',
  enum: [
    ...['string', 'int', 'bool', 'array', 'object', 'secureString', 'secureObject'],
    ...['securestring', 'secureobject'],
  ],
};

const SECURITY_CONTEXT = {
  description: 'Whether it must run as root or an administrator (elevated), or must not.',
  enum: ['current', 'elevated', 'restricted', 'Current', 'Elevated', 'Restricted'],
};

const CONDITION = {
  type: ['string', 'boolean'],
  description: 'An expression. Unless it gives true, this is left out.',
};

const PARAMETER = record('A value that can differ from host to host.', ['type'], {
  type: DATA_TYPE,
  defaultValue: { description: 'Used when no value is given. A string may be an expression.' },
  description: text('What the parameter is for.'),
  metadata: freeObject('Free-form notes.'),
  allowedValues: { type: 'array', description: 'The only strings or integers accepted.' },
  minValue: integer('The least integer accepted.'),
  maxValue: integer('The greatest integer accepted.'),
  minLength: integer('The fewest items in an array, or bytes in a string.'),
  maxLength: integer('The most items in an array, or bytes in a string.'),
});

const USER_FUNCTION = record('A function that sees only its arguments.', ['output'], {
  parameters: {
    type: 'array',
    description: 'Its arguments in order, read with parameters().',
    items: record('An argument.', ['name', 'type'], { name: text('Its name.'), type: DATA_TYPE }),
  },
  output: record('What it returns.', ['type', 'value'], {
    type: DATA_TYPE,
    value: text('An expression.'),
  }),
});

const MOORING_OPTIONS = record("Mooring's own options for this instance.", [], {
  notify: {
    type: 'array',
    description: 'The resourceId() of each instance to restart or rerun when this one changes.',
    items: {
      ...record('An instance to notify.', ['resource'], {
        resource: text('Its resourceId().'),
        action: {
          enum: ['restart', 'reload', 'rerun'],
          description: 'What it should do. By default a service restarts and a script reruns.',
        },
      }),
      type: ['string', 'object'],
    },
  },
  sensitive: {
    type: ['boolean', 'array'],
    items: { type: 'string' },
    description: 'Hides values from results and history: all, or those of the listed properties.',
  },
  timeout: {
    type: ['number', 'string'],
    exclusiveMinimum: 0,
    pattern: '^(\\[|0*[1-9]\\d* ?[smh]?$)',
    description: 'How long each read or change may take: seconds, or text such as "90s" or "30m".',
  },
});

export const INSTANCE_SCHEMA = record('One thing to manage.', ['type', 'name'], {
  name: { ...text('Names the instance. Unique among instances of its type.'), minLength: 1 },
  type: { ...text('The resource, such as Mooring/File.'), pattern: TYPE_PATTERN },
  properties: freeObject('The desired state. A property left out is not managed.'),
  dependsOn: {
    type: 'array',
    description: "Instances that go first, each as \"[resourceId('Type', 'name')]\".",
    items: { type: 'string' },
  },
  condition: CONDITION,
  metadata: { ...freeObject('Free-form notes.'), properties: { Mooring: MOORING_OPTIONS } },
  requireVersion: text('The versions of the resource that will do, such as ">=1.2, <2".'),
  apiVersion: text('Another name for requireVersion.'),
  directives: record('How to run this instance.', [], {
    requireAdapter: text('The adapter that must serve the resource.'),
    securityContext: SECURITY_CONTEXT,
  }),
  copy: record('Repeats the instance. copyIndex() tells the copies apart.', ['name', 'count'], {
    name: text('Names the loop.'),
    count: { type: ['integer', 'string'], description: 'How many copies, or an expression.' },
  }),
  executionInformation: freeObject('Written by export, and ignored.'),
  resources: { type: 'array', description: 'Ignored. A group lists instances in its properties.' },
});

export const DOCUMENT_SCHEMA = record('A DSC v3 configuration.', ['$schema', 'resources'], {
  $schema: text('The address of the DSC document schema.'),
  contentVersion: text('Your own version for this document.'),
  metadata: freeObject('Free-form notes.'),
  executionInformation: freeObject('Written by export, and ignored.'),
  directives: record('How to run this document.', [], {
    version: text('The versions of DSC that will do, such as ">=3.1".'),
    securityContext: SECURITY_CONTEXT,
    resourceDiscovery: {
      description: 'When to look for resources. Mooring looks again after every change.',
      enum: ['preDeployment', 'duringDeployment'],
    },
  }),
  parameters: { ...freeObject('Values read with parameters().'), additionalProperties: PARAMETER },
  variables: freeObject('Values read with variables(). Each may use those before it.'),
  functions: {
    type: 'array',
    description: 'Your own functions, called as namespace.name().',
    items: record('A set of functions.', ['namespace', 'members'], {
      namespace: text('The part of each name before the dot.'),
      members: { ...freeObject('The functions, by name.'), additionalProperties: USER_FUNCTION },
    }),
  },
  resources: { type: 'array', description: 'The instances to manage.', items: INSTANCE_SCHEMA },
  outputs: {
    ...freeObject('Values worked out after the last instance.'),
    additionalProperties: record('One output.', ['type', 'value'], {
      type: DATA_TYPE,
      value: { description: 'An expression.' },
      condition: CONDITION,
    }),
  },
});
