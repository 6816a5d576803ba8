export const DATABASE = String.raw`# PostgreSQL: who may connect, and the nightly backup.
$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
resources:
- name: Client access
  type: Mooring/File
  properties:
    path: /etc/postgresql/17/main/pg_hba.conf
    mode: "0640"
    content: |
      # TYPE   DATABASE     USER        ADDRESS       METHOD
      local    all          postgres                  peer
      hostssl  shop         shop        10.20.0.0/24  scram-sha-256
      hostssl  replication  replicator  10.30.0.0/28  scram-sha-256
- name: Backup folder
  type: Mooring/Directory
  properties:
    path: /var/backups/postgresql
    mode: "0700"
- name: Nightly backup
  type: Mooring/File
  dependsOn:
  - "[resourceId('Mooring/Directory', 'Backup folder')]"
  properties:
    path: /etc/cron.d/pg-backup
    mode: "0644"
    content: |
      15 2 * * * postgres pg_dump -Fc -f /var/backups/postgresql/shop.dump shop
`;
