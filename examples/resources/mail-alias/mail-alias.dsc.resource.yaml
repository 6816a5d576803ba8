$schema: https://aka.ms/dsc/schemas/v3/bundled/resource/manifest.json
type: Example.Shell/MailAlias
version: 1.0.0
description: One alias in /etc/aliases.
tags: [example, mail]

# With `input: env`, each property arrives as an environment variable.
get:
  executable: sh
  args: [mail-alias.sh, get]
  input: env
set:
  executable: sh
  args: [mail-alias.sh, set, { whatIfArg: --what-if }]
  input: env
  return: state
delete:
  executable: sh
  args: [mail-alias.sh, delete]
  input: env
export:
  executable: sh
  args: [mail-alias.sh, export]
  supportsFiltering: false

exitCodes:
  '3': An alias needs a target

schema:
  embedded:
    $schema: https://json-schema.org/draft/2020-12/schema
    type: object
    additionalProperties: false
    required: [alias]
    properties:
      alias:
        type: string
        pattern: '^[\w.+-]+$'
        description: The name that mail is sent to. Letters, digits and . + - _ are allowed.
      target:
        type: string
        pattern: '^[^\n\r]*$'
        description: Where the mail goes instead, on one line.
      _exist:
        type: boolean
        default: true
        description: Whether the alias should exist.
