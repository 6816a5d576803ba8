# Keys only, for named people only. Before you apply it, make sure that Mooring signs in with a key,
# as one of sshUsers and not as root.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json

parameters:
  sshUsers: { type: array, minLength: 1, description: The only accounts that may sign in. }
  service: { type: string, defaultValue: ssh, description: It is sshd on Red Hat and SUSE. }

resources:
  - name: ssh users
    type: Mooring/Group
    properties: { name: ssh-users, system: true, members: "[parameters('sshUsers')]", _purge: true }

  - name: banner
    type: Mooring/File
    properties:
      path: /etc/ssh/banner
      content: "Authorised use only. Activity is logged.\n"
      owner: root
      mode: '0644'

  - name: sshd settings
    type: Mooring/Settings
    properties:
      path: /etc/ssh/sshd_config
      format: sshd
      values:
        AllowGroups: ssh-users
        PermitRootLogin: 'no'
        PasswordAuthentication: 'no'
        KbdInteractiveAuthentication: 'no'
        PermitEmptyPasswords: 'no'
        MaxAuthTries: 4
        LoginGraceTime: 30
        X11Forwarding: 'no'
        AllowAgentForwarding: 'no'
        ClientAliveInterval: 300
        LogLevel: VERBOSE
        Banner: /etc/ssh/banner
      owner: root
      mode: '0600'
      validate: sshd -t -f %s
    dependsOn:
      - "[resourceId('Mooring/Group', 'ssh users')]"
      - "[resourceId('Mooring/File', 'banner')]"
    metadata:
      Mooring:
        notify:
          - { resource: "[resourceId('Mooring/Service', 'sshd')]", action: reload }

  - name: sshd
    type: Mooring/Service
    properties: { name: "[parameters('service')]", state: running }

  - name: no telnet
    type: Mooring/Package
    properties: { name: telnetd, _exist: false }

  - name: syn cookies
    type: Mooring/Sysctl
    properties: { name: net.ipv4.tcp_syncookies, value: 1 }
  - name: no redirects
    type: Mooring/Sysctl
    properties: { name: net.ipv4.conf.all.accept_redirects, value: 0 }
  - name: no source routing
    type: Mooring/Sysctl
    properties: { name: net.ipv4.conf.all.accept_source_route, value: 0 }
