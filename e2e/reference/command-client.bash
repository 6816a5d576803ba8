# command-client.bash PORT ARGUMENT...: acts as `mooring ARGUMENT...`, through command-server.cjs.
set -eu
exec 3<>"/dev/tcp/127.0.0.1/$1"
shift
printf '%s\0' "$#" "$@" >&3
mapfile -d '' answer <&3
printf %s "${answer[1]}"
printf %s "${answer[2]}" >&2
exit "${answer[0]}"
