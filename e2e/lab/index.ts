export { LAB_PASSWORD, startHost, type HostOptions, type LabHost, type LabUser } from './host';
export { sshKeygen } from './keys';
export { labUnavailableReason } from './requirements.mjs';
