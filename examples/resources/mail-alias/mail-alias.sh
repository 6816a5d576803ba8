#!/bin/sh
# Manages one line of /etc/aliases. The properties arrive as $alias and $target.
set -eu

FILE=/etc/aliases

aliases() {
  [ ! -f "$FILE" ] || cat "$FILE"
}

json_string() {
  printf '"%s"' "$(printf '%s' "$1" | tr '\t' ' ' | sed 's/[\\"]/\\&/g')"
}

print_state() {
  printf '{"alias":%s,"target":%s}\n' "$(json_string "$1")" "$(json_string "$2")"
}

get() {
  if line=$(aliases | awk -F: '$1 == ENVIRON["alias"]' | grep -m1 .); then
    print_state "$alias" "$(printf '%s' "${line#*:}" | sed 's/^[[:space:]]*//')"
  else
    printf '{"alias":%s,"_exist":false}\n' "$(json_string "$alias")"
  fi
}

# Replaces the alias's line with $1, or removes it. The rename keeps a reader from seeing half a file.
rewrite() {
  aliases | awk -F: '$1 != ENVIRON["alias"]' >"$FILE.new"
  [ -z "$1" ] || printf '%s\n' "$1" >>"$FILE.new"
  chmod 644 "$FILE.new"
  mv "$FILE.new" "$FILE"
}

case $1 in
  get) get ;;
  set)
    [ -n "${target:-}" ] || exit 3
    [ "${2:-}" = --what-if ] || rewrite "$alias: $target"
    print_state "$alias" "$target"
    ;;
  delete) rewrite '' ;;
  export)
    aliases | sed -n 's/^\([[:alnum:]_.+-]\{1,\}\):.*/\1/p' | while read -r alias; do
      export alias
      get
    done
    ;;
esac
