import { Deferred } from '@/lib/importers/classic/values/deferred';
import { Table } from '@/lib/importers/classic/values/table';
import { listOf, type Value, wholeNumber } from '@/lib/importers/classic/values/value';
import {
  type ClassicProperties,
  type Mapper,
  membership,
  scripts,
  serviceState,
} from './classic-properties';
import type { WindowsResource } from './schemas';

const VALUE_TYPES = ['String', 'Binary', 'DWord', 'QWord', 'MultiString', 'ExpandString'];

const file: Mapper = (classic) => {
  classic.ignore('Checksum', 'MatchSource');
  const path = classic.take('DestinationPath');
  const [source, _exist] = [classic.take('SourcePath'), classic.exist()];
  if (classic.choice('Type', 'file') === 'file') {
    classic.ignore('Force');
    // With Recurse, the source is a folder whatever Type says, and a wildcard names several files.
    classic.accept('Recurse', false);
    if (typeof source === 'string' && /[*?]/.test(source)) classic.refuse('SourcePath');
    const content = source ? classic.take('Contents') : classic.exact('Contents');
    return { type: 'Mooring/File', properties: { path, content, source, _exist } };
  }
  const [recurses, forces] = [classic.flag('Recurse'), classic.flag('Force')];
  // The built-in always copies subfolders.
  if (source && !recurses && _exist !== false) classic.refuse('SourcePath without Recurse');
  const recurse = (_exist !== undefined && (recurses || forces)) || undefined;
  return { type: 'Mooring/Directory', properties: { path, source, recurse, _exist } };
};

function registryNumber(item: Value, isHex: boolean): Value | undefined {
  if (item instanceof Deferred) return isHex ? undefined : new Deferred('int', 'int', [item]);
  const text = String(item).trim();
  const digits = isHex ? text.replace(/^(0x)?/i, '0x') : text;
  return /^(-?\d+|0x[\da-f]+)$/i.test(digits) ? wholeNumber(BigInt(digits)) : undefined;
}

function registryData(classic: ClassicProperties, valueType: string): Value | undefined {
  const data = classic.exact('ValueData');
  const isHex = classic.flag('Hex');
  if (data === undefined || valueType === 'MultiString') return data;
  const [item = '', ...others] = listOf(data);
  const value = valueType.endsWith('Word') ? registryNumber(item, isHex) : item;
  const isList = others.length > 0 || (data instanceof Deferred && data.type === 'array');
  if (value === undefined || isList) classic.refuse('ValueData');
  return value;
}

const registry: Mapper = (classic) => {
  classic.ignore('Force');
  const written = classic.choice('ValueType', '');
  const declared = VALUE_TYPES.find((name) => name.toLowerCase() === written);
  const valueData = registryData(classic, declared ?? 'String');
  // An empty name means the key itself, unless a type or data makes it the default value.
  const isValue = valueData !== undefined || declared !== undefined;
  const properties = {
    key: classic.take('Key'),
    valueName: classic.take('ValueName') ?? (isValue ? '' : undefined),
    valueType: declared ?? (isValue ? 'String' : undefined),
    valueData,
    _exist: classic.exist(),
  };
  return { type: 'Mooring.Windows/Registry', properties };
};

const service: Mapper = (classic) => {
  classic.accept('Ensure', 'Present');
  classic.accept('DesktopInteract', false);
  classic.accept('StartupTimeout', 30_000);
  classic.accept('TerminateTimeout', 30_000);
  const masked = classic.is('StartupType', 'Disabled');
  const properties = {
    name: classic.take('Name'),
    state: serviceState(classic, masked === true ? undefined : 'running'),
    enabled: classic.is('StartupType', 'Automatic'),
    masked: masked || undefined,
  };
  return { type: 'Mooring/Service', properties };
};

export const WINDOWS_MAPPERS: Record<WindowsResource, Mapper> = {
  File: file,
  Registry: registry,
  Service: service,
  Archive(classic) {
    classic.ignore('Validate', 'Checksum', 'Force');
    const [source, destination] = [classic.take('Path'), classic.take('Destination')];
    return {
      type: 'Mooring/Archive',
      properties: { source, destination, _exist: classic.exist() },
    };
  },
  Environment(classic) {
    // Every later process gets the machine's variables.
    classic.accept('Target', 'Machine', 'Process,Machine', 'Machine,Process');
    const properties = {
      name: classic.take('Name'),
      value: classic.take('Value'),
      path: classic.take('Path') || undefined,
      _exist: classic.exist(),
    };
    return { type: 'Mooring/Environment', properties };
  },
  Group(classic) {
    const properties = {
      name: classic.take('GroupName'),
      ...membership(classic),
      _exist: classic.exist(),
    };
    return { type: 'Mooring/Group', properties };
  },
  Log: (classic) => ({
    type: 'Mooring/Log',
    properties: { message: classic.exact('Message') ?? '' },
  }),
  Package(classic) {
    classic.accept('ReturnCode', 0, '0,3010', '0,1641,3010');
    const properties = {
      name: classic.take('Name'),
      source: classic.take('Path'),
      arguments: classic.take('Arguments'),
      _exist: classic.exist(),
    };
    if (properties.name === undefined) classic.refuse('an empty Name');
    // The name and the product's id mean the same package, and the built-in goes by the name.
    const productId = classic.take('ProductId');
    const metadata = new Table(productId ? [['productId', productId]] : []);
    return { type: 'Mooring/Package', properties, metadata };
  },
  Script: (classic) => ({ type: 'Mooring/Script', properties: scripts(classic) }),
  User(classic) {
    for (const rule of ['NeverExpires', 'ChangeRequired', 'ChangeNotAllowed']) {
      classic.accept(`Password${rule}`, false);
    }
    const properties = {
      name: classic.take('UserName'),
      fullName: classic.take('FullName'),
      locked: classic.take('Disabled'),
      _exist: classic.exist(),
    };
    return { type: 'Mooring/User', properties };
  },
  WindowsFeature(classic) {
    const properties = {
      name: classic.take('Name'),
      includeAllSubFeatures: classic.take('IncludeAllSubFeature'),
      source: classic.take('Source'),
      _exist: classic.exist(),
    };
    return { type: 'Mooring.Windows/Feature', properties };
  },
  WindowsProcess(classic) {
    const properties = {
      path: classic.take('Path'),
      arguments: classic.take('Arguments'),

      _exist: classic.exist(),
    };
    return { type: 'Mooring/Process', properties };
  },
};
