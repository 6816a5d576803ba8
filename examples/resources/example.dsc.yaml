$schema: https://aka.ms/dsc/schemas/v3/bundled/config/document.json
resources:
  - name: postmaster
    type: Example.Shell/MailAlias
    properties:
      alias: postmaster
      target: ops@example.org
  - name: database
    type: Example.Node/HostEntry
    properties:
      name: db.example.org
      address: 192.0.2.10
