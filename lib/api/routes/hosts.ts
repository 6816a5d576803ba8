import {
  createCredential,
  listCredentials,
  removeCredential,
  replaceCredential,
} from '@/lib/fleet/credentials/credentials';
import { captureFromHost } from '@/lib/fleet/hosts/capture';
import { createHost } from '@/lib/fleet/hosts/create';
import { getHost } from '@/lib/fleet/hosts/detail';
import { listHosts, listTags } from '@/lib/fleet/hosts/list';
import { removeHost } from '@/lib/fleet/hosts/remove';
import { scanKey, testConnection, testHost } from '@/lib/fleet/hosts/test-connection';
import { acceptHostKey, updateHost } from '@/lib/fleet/hosts/update';
import { getHostValues } from '@/lib/fleet/variables/effective';
import { api, call, perform } from './base';

export const hosts = {
  list: api.hosts.list.handler(call(listHosts)),
  get: api.hosts.get.handler(call(getHost)),
  create: api.hosts.create.handler(call(createHost)),
  update: api.hosts.update.handler(call(updateHost)),
  remove: api.hosts.remove.handler(perform(removeHost)),
  acceptKey: api.hosts.acceptKey.handler(call(acceptHostKey)),
  test: api.hosts.test.handler(call(testHost)),
  values: api.hosts.values.handler(call(getHostValues)),
  capture: api.hosts.capture.handler(call(captureFromHost)),
  tags: api.hosts.tags.handler(call(listTags)),
};

export const connections = {
  scanKey: api.connections.scanKey.handler(call(scanKey)),
  test: api.connections.test.handler(call(testConnection)),
};

export const credentials = {
  list: api.credentials.list.handler(call(listCredentials)),
  create: api.credentials.create.handler(call(createCredential)),
  replace: api.credentials.replace.handler(call(replaceCredential)),
  remove: api.credentials.remove.handler(perform(removeCredential)),
};
