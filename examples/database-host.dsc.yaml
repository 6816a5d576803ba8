# PostgreSQL on Debian, with one application database, nightly dumps and a firewall.
# It needs the secret shop-database-password.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json

parameters:
  clients: { type: string, description: 'The network that may connect, such as 10.0.0.0/24.' }
  version: { type: string, defaultValue: '15', description: 15 on Debian 12 and 17 on Debian 13. }
  maxConnections: { type: int, defaultValue: 100, minValue: 10 }

variables:
  folder: "[concat('/etc/postgresql/', parameters('version'), '/main')]"

resources:
  - name: postgresql
    type: Mooring/Package
    properties:
      name: "[concat('postgresql-', parameters('version'))]"
      arguments: --no-install-recommends
  - name: cron
    type: Mooring/Package
    properties: { name: cron, arguments: --no-install-recommends }
  - name: nftables
    type: Mooring/Package
    properties: { name: nftables, arguments: --no-install-recommends }

  - name: allow clients
    type: Mooring/Firewall
    properties: { name: postgresql clients, port: 5432, source: "[parameters('clients')]" }
    dependsOn: ["[resourceId('Mooring/Package', 'nftables')]"]
  - name: reject others
    type: Mooring/Firewall
    properties: { name: postgresql others, port: 5432, action: reject }
    dependsOn: ["[resourceId('Mooring/Package', 'nftables')]"]

  - name: server settings
    type: Mooring/File
    properties:
      path: "[concat(variables('folder'), '/conf.d/mooring.conf')]"
      content: |
        listen_addresses = '*'
        max_connections = {{ maxConnections }}
        log_min_duration_statement = '1s'
      variables: { maxConnections: "[parameters('maxConnections')]" }
      owner: postgres
      mode: '0644'
    dependsOn:
      - "[resourceId('Mooring/Package', 'postgresql')]"
      - "[resourceId('Mooring/Firewall', 'reject others')]"
    metadata:
      Mooring:
        notify: ["[resourceId('Mooring/Service', 'cluster')]"]

  - name: client access
    type: Mooring/FileLine
    properties:
      path: "[concat(variables('folder'), '/pg_hba.conf')]"
      line: "[concat('hostssl shop shop ', parameters('clients'), ' scram-sha-256')]"
      match: '^host\w*\s+shop\s'
    dependsOn: ["[resourceId('Mooring/Package', 'postgresql')]"]
    metadata:
      Mooring:
        notify:
          - { resource: "[resourceId('Mooring/Service', 'cluster')]", action: reload }

  # The unit "postgresql" starts every cluster at boot, and says nothing about their health.
  - name: start at boot
    type: Mooring/Service
    properties: { name: postgresql, enabled: true }
    dependsOn: ["[resourceId('Mooring/Package', 'postgresql')]"]
  - name: cluster
    type: Mooring/Service
    properties: { name: "[concat('postgresql@', parameters('version'), '-main')]", state: running }
    dependsOn: ["[resourceId('Mooring/Package', 'postgresql')]"]

  - name: shop database
    type: Mooring/Script
    properties:
      user: postgres
      env: { PGPASSWORD: "[secret('shop-database-password')]" }
      testScript: psql -X --host 127.0.0.1 --username shop --dbname shop --command 'SELECT 1'
      setScript: |
        psql -X --quiet --set ON_ERROR_STOP=1 <<'SQL'
        \getenv password PGPASSWORD
        SELECT 'CREATE ROLE shop' WHERE to_regrole('shop') IS NULL \gexec
        ALTER ROLE shop LOGIN PASSWORD :'password';
        SELECT 'CREATE DATABASE shop OWNER shop'
          WHERE NOT EXISTS (SELECT FROM pg_database WHERE datname = 'shop') \gexec
        SQL
    dependsOn: ["[resourceId('Mooring/Service', 'cluster')]"]

  - name: backups
    type: Mooring/Directory
    properties: { path: /var/backups/postgresql, owner: postgres, group: postgres, mode: '0700' }
    dependsOn: ["[resourceId('Mooring/Package', 'postgresql')]"]

  - name: nightly dump
    type: Mooring/Cron
    properties:
      name: dump shop
      user: postgres
      schedule: 30 2 * * *
      command: pg_dump --format custom --file /var/backups/postgresql/shop-$(date +%a).dump shop
    dependsOn:
      - "[resourceId('Mooring/Package', 'cron')]"
      - "[resourceId('Mooring/Directory', 'backups')]"
