# offer.sh RESULT LAYER BASE PACKAGE...: a layer with an apt repository of packages not yet installed.
result=$1 layer=$2 base=$3
shift 3

root=$result.root
mkdir "$result" "$result.work" "$root"
mount -t overlay overlay -o "lowerdir=$layer:$base,upperdir=$result,workdir=$result.work" "$root"
mount -t proc proc -o ro "$root/proc"

# The layer knows only the lab's repository. Debian's is put back for the download alone.
cp /etc/resolv.conf /etc/hosts "$root/etc/"
cp -r "$base/etc/nsswitch.conf" "$base/etc/apt" "$root/etc/"
chroot "$root" apt-get -q update
install() { chroot "$root" apt-get -qy --no-install-recommends install "$@"; }

# Libraries and the like are installed now, so that a test waits only for the packages it is about.
own=$(printf '%s\n' "$@")
install $(install --simulate "$@" | awk '$1 == "Inst" { print $2 }' | grep -vF "$own")
chroot "$root" apt-get clean
install --download-only "$@"

repository=/opt/lab-offered
mkdir "$root$repository"
for download in "$root"/var/cache/apt/archives/*.deb; do
  # An epoch is written as %3a, which apt would decode on the way back.
  name=$(basename "$download" | tr % _)
  file=$root$repository/$name
  # Undoing xz would be most of each installation.
  dpkg-deb --raw-extract "$download" "$root/tmp/package"
  dpkg-deb -Znone --nocheck --build "$root/tmp/package" "$file" >&2
  rm -r "$root/tmp/package"
  dpkg-deb --field "$file"
  echo "Filename: ./$name"
  echo "Size: $(stat -c %s "$file")"
  echo "SHA256: $(sha256sum <"$file" | cut -d ' ' -f 1)"
  echo
done >"$root$repository/Packages"

umount "$root/proc" "$root"
cd "$result"
rm -rf etc/resolv.conf etc/hosts etc/nsswitch.conf etc/apt var/lib/apt var/cache/apt
mkdir -p etc/apt/sources.list.d
echo "deb [trusted=yes] file:$repository ./" >etc/apt/sources.list.d/offered.list
