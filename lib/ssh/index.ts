export { HostError, type FailureKind } from './errors';
export { inspectCertificate } from './keys/certificate';
export { generateKeyPair, inspectPrivateKey } from './keys/private-key';
export { openEngine } from './open-engine';
export { rebootAndReconnect } from './reboot';
export { matchHostKey, scanHostKey } from './transport/host-keys';
export * from './types';
