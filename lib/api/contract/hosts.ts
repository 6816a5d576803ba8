import { eventIterator } from '@orpc/contract';
import { z } from 'zod';
import { byName, done, pageOf } from '@/lib/fleet/shapes/common';
import { credential, newCredential } from '@/lib/fleet/shapes/credentials';
import * as shape from '@/lib/fleet/shapes/hosts';
import { hostValues } from '@/lib/fleet/shapes/variables';
import { route } from './route';

export const hosts = {
  list: route('GET', '/hosts', 'List hosts')
    .input(shape.hostQuery)
    .output(pageOf(shape.hostSummary)),
  get: route('GET', '/hosts/{name}', 'Show a host and its resources')
    .input(byName)
    .output(shape.hostDetail),
  create: route('POST', '/hosts', 'Add a host and pin its key')
    .input(shape.newHost)
    .output(shape.hostDetail),
  update: route('PATCH', '/hosts/{name}', 'Change a host')
    .input(shape.hostChanges)
    .output(shape.hostDetail),
  remove: route('POST', '/hosts/{name}/remove', 'Remove a host, keeping its history')
    .input(shape.hostRemoval)
    .output(done),
  acceptKey: route('POST', '/hosts/{name}/accept-key', 'Accept a changed host key')
    .input(byName.extend({ fingerprint: shape.fingerprint }))
    .output(shape.hostDetail),
  test: route('POST', '/hosts/{name}/test', 'Test the connection to a host, step by step')
    .input(byName)
    .output(eventIterator(shape.connectionStep)),
  values: route(
    'GET',
    '/hosts/{name}/values',
    "Show a host's values, their sources and its resolved documents",
  )
    .input(byName)
    .output(hostValues),
  capture: route('POST', '/hosts/{name}/capture', 'Describe things on a live host as a document')
    .input(shape.capture)
    .output(shape.captured),
  tags: route('GET', '/tags', 'List the tags in use').output(z.array(shape.tagUse)),
};

export const connections = {
  scanKey: route('POST', '/connections/host-key', 'Ask an address for its host key')
    .input(shape.endpoint)
    .output(shape.hostKey),
  test: route('POST', '/connections/test', 'Test connection settings before saving them')
    .input(shape.connection)
    .output(eventIterator(shape.connectionStep)),
};

export const credentials = {
  list: route('GET', '/credentials', 'List credentials').output(z.array(credential)),
  create: route('POST', '/credentials', 'Store a credential, or generate a key')
    .input(newCredential)
    .output(credential),
  replace: route('PUT', '/credentials/{name}', 'Replace a credential for every host that uses it')
    .input(newCredential)
    .output(credential),
  remove: route('DELETE', '/credentials/{name}', 'Remove a credential that no host uses')
    .input(byName)
    .output(done),
};
