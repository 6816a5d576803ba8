# offer.sh RESULT LAYER BASE PACKAGE...: a layer with an apt repository of packages not yet installed.
result=$1 layer=$2 base=$3
shift 3

root=$result.root
mkdir "$result.scratch" "$result.work" "$root"
mount -t overlay overlay \
  -o "lowerdir=$layer:$base,upperdir=$result.scratch,workdir=$result.work" "$root"

# The layer knows only the lab's repository. Debian's is put back for the download alone.
cp /etc/resolv.conf /etc/hosts "$root/etc/"
cp -r "$base/etc/nsswitch.conf" "$base/etc/apt" "$root/etc/"
chroot "$root" apt-get -q update
chroot "$root" apt-get -qy --no-install-recommends --download-only install "$@"

repository=/opt/lab-offered
mkdir -p "$result$repository" "$result/etc/apt/sources.list.d"
for download in "$root"/var/cache/apt/archives/*.deb; do
  # An epoch is written as %3a, which apt would decode on the way back.
  file=$(basename "$download" | tr % _)
  cp "$download" "$result$repository/$file"
  dpkg-deb --field "$download"
  echo "Filename: ./$file"
  echo "Size: $(stat -c %s "$download")"
  echo "SHA256: $(sha256sum <"$download" | cut -d ' ' -f 1)"
  echo
done >"$result$repository/Packages"
echo "deb [trusted=yes] file:$repository ./" >"$result/etc/apt/sources.list.d/offered.list"

umount "$root"
