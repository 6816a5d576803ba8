export const BASELINE = String.raw`# What every host has, whatever its job.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
parameters:
  timeServer:
    type: string
    defaultValue: time.example.com
    description: The NTP server nearest to the host.
resources:
- name: SSH server
  type: Mooring/Settings
  properties:
    path: /etc/ssh/sshd_config
    format: sshd
    values:
      PermitRootLogin: "no"
      PasswordAuthentication: "no"
      X11Forwarding: "no"
      MaxAuthTries: 3
- name: Login banner
  type: Mooring/File
  properties:
    path: /etc/motd
    mode: "0644"
    content: |
      This host is managed by Mooring.
      Changes made by hand show up as drift.
- name: Sudo rules
  type: Mooring/File
  properties:
    path: /etc/sudoers.d/operators
    mode: "0440"
    content: |
      %operators ALL=(ALL) ALL
      deploy ALL=(root) NOPASSWD: /usr/bin/systemctl reload nginx
- name: Time server
  type: Mooring/FileLine
  properties:
    path: /etc/chrony/sources.d/site.sources
    match: '^server\s'
    line: "[concat('server ', parameters('timeServer'), ' iburst')]"
- name: Time zone
  type: Mooring/Link
  properties:
    path: /etc/localtime
    target: ../usr/share/zoneinfo/Etc/UTC
- name: No trusted hosts
  type: Mooring/File
  properties:
    path: /etc/hosts.equiv
    _exist: false
`;
