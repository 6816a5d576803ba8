# base.sh RESULT: a small Debian server without Node.
result=$1
suite=bookworm
packages=systemd,systemd-sysv,dbus,openssh-server,sudo,cron,procps,iproute2,ca-certificates
packages=$packages,netbase,nftables,attr,acl,tcsh

# The Debian mirror that this machine uses, or else mmdebstrap's default.
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | head -n 1)

mmdebstrap --mode=root --variant=apt --include="$packages" \
  --dpkgopt=force-unsafe-io \
  --dpkgopt='path-exclude=/usr/share/doc/*' \
  --dpkgopt='path-exclude=/usr/share/man/*' \
  --dpkgopt='path-exclude=/usr/share/locale/*' \
  "$suite" "$result" ${mirror:+"$mirror"} </dev/null
