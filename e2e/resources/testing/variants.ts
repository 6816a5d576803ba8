/** Each list is one cached layer of the lab, so tests share them. */
export const WITH_DNF = ['dnf', 'dnf-plugins-core', 'rpm', 'createrepo-c'];
export const WITH_ZYPPER_AND_OPENRC = ['zypper', 'rpm', 'createrepo-c', 'openrc'];
export const WITH_FIREWALLD = ['firewalld'];
export const OFFERED_SERVERS = ['nginx', 'postgresql'];
