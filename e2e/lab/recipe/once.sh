# once.sh RESULT RECIPE [INPUT...]: runs a recipe, so that RESULT is either complete or absent.
set -eu
result=$1 recipe=$2
shift 2

[ ! -d "$result" ] || exit 0
umask 022
rm -rf --one-file-system "$result.partial"
mkdir "$result.partial"
sh -eu "$recipe" "$result.partial/result" "$@"
mv "$result.partial/result" "$result"
rm -rf --one-file-system "$result.partial"
