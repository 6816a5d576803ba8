import type { Json } from '@/lib/engine/json/values';

/** What documents written here put in `$schema`. Any string is accepted. */
export const DOCUMENT_SCHEMA_URL = 'https://aka.ms/dsc/schemas/v3/bundled/config/document.json';

export type DataType =
  | 'string'
  | 'secureString'
  | 'securestring'
  | 'int'
  | 'bool'
  | 'object'
  | 'secureObject'
  | 'secureobject'
  | 'array';

export type SecurityContext = 'current' | 'elevated' | 'restricted';

/** In these types, `Data` is the type of free-form values. */
export type ParameterDefinition<Data = Json> = {
  type: DataType;
  defaultValue?: Data;
  description?: string;
  metadata?: Record<string, Data>;
  allowedValues?: Data[];
  minValue?: Data;
  maxValue?: Data;
  minLength?: Data;
  maxLength?: Data;
};

export type InstanceDefinition<Data = Json> = {
  type: string;
  name: string;
  properties?: Record<string, Data>;
  /** `resourceId()` expressions. */
  dependsOn?: string[];
  condition?: string | boolean;
  metadata?: Record<string, Data>;
  requireVersion?: string;
  apiVersion?: string;
  directives?: { requireAdapter?: string; securityContext?: string };
  copy?: { name: string; count: Data };
};

export type UserFunctionDefinition = {
  parameters?: { name: string; type: DataType }[];
  output: { type: DataType; value: string };
};

export type OutputDefinition<Data = Json> = {
  type: DataType;
  value: Data;
  condition?: string | boolean;
};

export type ConfigurationDocument<Data = Json> = {
  $schema: string;
  contentVersion?: string;
  metadata?: Record<string, Data>;
  directives?: { version?: string; securityContext?: string; resourceDiscovery?: string };
  parameters?: Record<string, ParameterDefinition<Data>>;
  variables?: Record<string, Data>;
  functions?: { namespace: string; members: Record<string, UserFunctionDefinition> }[];
  resources: InstanceDefinition<Data>[];
  outputs?: Record<string, OutputDefinition<Data>>;
};
