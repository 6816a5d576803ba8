# layer.sh RESULT BASE [PACKAGE...]: an overlay layer that makes the base image a lab host.
result=$1 base=$2
shift 2

root=$result.root
mkdir "$result" "$result.work" "$root"
mount -t overlay overlay -o "lowerdir=$base,upperdir=$result,workdir=$result.work" "$root"
mount -t proc proc -o ro "$root/proc"
inside() { chroot "$root" "$@"; }

if [ $# -gt 0 ]; then
  cp /etc/resolv.conf /etc/hosts "$root/etc/"
  printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d"
  chmod 755 "$root/usr/sbin/policy-rc.d"
  inside apt-get -q update
  inside apt-get -qy --no-install-recommends install "$@"
  inside apt-get clean
  rm "$root/usr/sbin/policy-rc.d"
fi

# A host resolves no names and shares no identity with another.
: >"$root/etc/resolv.conf"
: >"$root/etc/machine-id"
rm -f "$root"/etc/ssh/ssh_host_*
sed -i 's/^hosts:.*/hosts: files/' "$root/etc/nsswitch.conf"

# Units that would reach for the shared kernel or the network, or wake up during a test.
inside systemctl mask systemd-sysctl.service systemd-binfmt.service systemd-modules-load.service \
  systemd-pstore.service console-getty.service getty-static.service e2scrub_reap.service \
  apt-daily.timer apt-daily-upgrade.timer e2scrub_all.timer fstrim.timer dpkg-db-backup.timer

inside useradd --create-home --shell /bin/bash --uid 1000 deploy
inside useradd --create-home --shell /bin/bash --uid 1001 --groups sudo alice
inside useradd --create-home --shell /bin/bash --uid 1002 guest
printf 'alice:correct horse\n' | inside chpasswd
echo 'deploy ALL=(ALL:ALL) NOPASSWD: ALL' >"$root/etc/sudoers.d/deploy"
chmod 440 "$root/etc/sudoers.d/deploy"

repository=/opt/lab-repository
mkdir "$root$repository"

# start_package NAME VERSION [CONTROL_LINE]
start_package() {
  tree=$root/tmp/package
  mkdir -p "$tree/DEBIAN" "$tree/usr/bin"
  printf '%s\n' "Package: $1" "Version: $2" 'Architecture: all' 'Maintainer: Mooring' \
    ${3:+"$3"} 'Description: A package for tests' >"$tree/DEBIAN/control"
  printf '#!/bin/sh\necho %s %s\n' "$1" "$2" >"$tree/usr/bin/$1"
  chmod 755 "$tree/usr/bin/$1"
  file=$1_$2_all.deb
}

finish_package() {
  inside dpkg-deb -Zgzip --build /tmp/package "$repository/$file"
  {
    cat "$tree/DEBIAN/control"
    echo "Filename: ./$file"
    echo "Size: $(stat -c %s "$root$repository/$file")"
    echo "SHA256: $(sha256sum <"$root$repository/$file" | cut -d ' ' -f 1)"
    echo
  } >>"$root$repository/Packages"
  rm -r "$tree"
}

# maintainer_script NAME COMMAND
maintainer_script() {
  printf '#!/bin/sh\nset -e\n%s\n' "$2" >"$tree/DEBIAN/$1"
  chmod 755 "$tree/DEBIAN/$1"
}

for version in 1.0 2.0; do
  start_package lab-hello "$version"
  mkdir "$tree/etc"
  echo "greeting=$version" >"$tree/etc/lab-hello.conf"
  echo /etc/lab-hello.conf >"$tree/DEBIAN/conffiles"
  finish_package
done

start_package lab-tool 1.0
finish_package

start_package lab-plugin 1.0 'Depends: lab-tool'
finish_package

start_package lab-daemon 1.0
mkdir -p "$tree/lib/systemd/system"
cat >"$tree/lib/systemd/system/lab-daemon.service" <<'UNIT'
[Unit]
Description=A service for tests

[Service]
ExecStart=/bin/sleep infinity
ExecReload=/bin/touch /run/lab-daemon.reloaded

[Install]
WantedBy=multi-user.target
UNIT
maintainer_script postinst 'systemctl daemon-reload; systemctl enable --now lab-daemon'
maintainer_script prerm 'systemctl disable --now lab-daemon'
finish_package

rm -rf "$root"/etc/apt/sources.list.d/* "$root"/var/lib/apt/lists/*
echo "deb [trusted=yes] file:$repository ./" >"$root/etc/apt/sources.list"
inside apt-get -q update

umount "$root/proc" "$root"
