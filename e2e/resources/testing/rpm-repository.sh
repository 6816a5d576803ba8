# Builds a repository of tiny RPMs in /opt/rpms, and offers it to dnf and zypper.
set -eu
mkdir -p /opt/rpms /etc/rpm /etc/yum.repos.d /etc/zypp/repos.d
cd /tmp

# build NAME VERSION [TAG]
build() {
  cat >package.spec <<SPEC
Name: $1
Version: $2
Release: 1
Summary: A package for tests
License: MIT
BuildArch: noarch
AutoReqProv: no
${3:-}
%description
%install
mkdir -p %{buildroot}/opt/installed
echo $2 >%{buildroot}/opt/installed/$1
%files
/opt/installed/$1
SPEC
  rpmbuild --quiet -bb --define '_rpmdir /opt/rpms' --define '__os_install_post %{nil}' package.spec
}

build base 1.0
build lab-hello 1.9
build lab-hello 1.10
build lab-hello 2.0 'Epoch: 1'
build lab-tool 1.0 'Provides: lab-virtual'
build lab-plugin 1.0 'Requires: lab-tool'
createrepo_c --quiet /opt/rpms

printf '[lab]\nname=lab\nbaseurl=file:///opt/rpms\ngpgcheck=0\n' |
  tee /etc/yum.repos.d/lab.repo >/etc/zypp/repos.d/lab.repo

# Debian's rpm keeps a database per user, where other systems have one.
echo '%_dbpath /var/lib/rpm' >/etc/rpm/macros
# zypper cannot read an empty one.
rpm --install /opt/rpms/noarch/base-1.0-1.noarch.rpm

# Debian turns on a plugin that keeps each installed package in a repository of its own.
mkdir -p /etc/dnf/plugins
printf '[main]\nenabled=0\n[createrepo]\nenabled=0\n' >/etc/dnf/plugins/local.conf
