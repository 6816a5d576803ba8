# nginx serving one static site on Debian or Ubuntu, behind a firewall that denies by default.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json

parameters:
  serverName: { type: string, defaultValue: example.com }
  port: { type: int, defaultValue: 80, minValue: 1, maxValue: 65535 }
  sshPort: { type: int, defaultValue: 22, minValue: 1, maxValue: 65535 }

resources:
  - name: nginx
    type: Mooring/Package
    properties: { name: nginx, arguments: --no-install-recommends }
  - name: nftables
    type: Mooring/Package
    properties: { name: nftables, arguments: --no-install-recommends }

  - name: publisher
    type: Mooring/User
    properties: { name: publisher, fullName: Owner of the web site, shell: /bin/bash }

  - name: web root
    type: Mooring/Directory
    properties: { path: /srv/www, owner: publisher, group: www-data, mode: '0750' }
    dependsOn: ["[resourceId('Mooring/User', 'publisher')]"]

  - name: home page
    type: Mooring/File
    properties:
      path: /srv/www/index.html
      content: |
        <!doctype html>
        <title>{{ serverName | escape }}</title>
        <h1>Welcome to {{ serverName | escape }}</h1>
      variables: { serverName: "[parameters('serverName')]" }
      owner: publisher
      group: www-data
      mode: '0640'
    dependsOn: ["[resourceId('Mooring/Directory', 'web root')]"]

  - name: site
    type: Mooring/File
    properties:
      path: /etc/nginx/sites-available/site
      content: |
        server {
          listen {{ port }} default_server;
          listen [::]:{{ port }} default_server;
          server_name {{ serverName }};
          root /srv/www;

          server_tokens off;
          add_header X-Content-Type-Options nosniff always;
          add_header Content-Security-Policy "default-src 'self'; frame-ancestors 'none'" always;
          location ~ /\.(?!well-known/) { return 404; }
        }
      variables:
        serverName: "[parameters('serverName')]"
        port: "[parameters('port')]"
      owner: root
      mode: '0644'
    dependsOn: ["[resourceId('Mooring/Package', 'nginx')]"]
    metadata: &reload-nginx
      Mooring:
        notify:
          - { resource: "[resourceId('Mooring/Service', 'nginx')]", action: reload }

  - name: no default site
    type: Mooring/Link
    properties: { path: /etc/nginx/sites-enabled/default, _exist: false }
    dependsOn: ["[resourceId('Mooring/Package', 'nginx')]"]
    metadata: *reload-nginx

  - name: site enabled
    type: Mooring/Link
    properties: { path: /etc/nginx/sites-enabled/site, target: /etc/nginx/sites-available/site }
    dependsOn:
      - "[resourceId('Mooring/File', 'site')]"
      - "[resourceId('Mooring/Link', 'no default site')]"
    metadata: *reload-nginx

  - name: nginx
    type: Mooring/Service
    properties: { name: nginx, state: running, enabled: true }
    dependsOn: ["[resourceId('Mooring/Package', 'nginx')]"]

  - name: allow ssh
    type: Mooring/Firewall
    properties: { name: ssh, port: "[parameters('sshPort')]" }
    dependsOn: ["[resourceId('Mooring/Package', 'nftables')]"]
  - name: allow web
    type: Mooring/Firewall
    properties: { name: web, port: "[parameters('port')]" }
    dependsOn: ["[resourceId('Mooring/Package', 'nftables')]"]
  - name: deny the rest
    type: Mooring/Firewall
    properties: { name: everything else, action: deny }
    dependsOn:
      - "[resourceId('Mooring/Firewall', 'allow ssh')]"
      - "[resourceId('Mooring/Firewall', 'allow web')]"
