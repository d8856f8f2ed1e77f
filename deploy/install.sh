#!/bin/sh
# Installs or updates this computer's part of a Takt shop, and restarts its agents. Run it as root.
# It never changes a journal. Given a directory, it only copies the files into that directory.
set -eu
root=${1:+$(realpath -m -- "$1")}
cd "$(dirname "$0")"
state=$root/var/lib/takt
units=$root/etc/systemd/system

# A journal is valid only with the keys of the shop that wrote it.
for key in state/*/secret.key; do
  installed=$state/${key#state/}
  if [ -e "$installed" ] && ! cmp -s "$key" "$installed"; then
    echo "$state holds another shop; deploy into that shop's directory, or move $state away" >&2
    exit 2
  fi
done

# Each file is replaced atomically, because an agent may start at any moment.
umask 077
if [ -z "$root" ]; then
  id takt >/dev/null 2>&1 ||
    useradd --system --user-group --home-dir /var/lib/takt --shell /usr/sbin/nologin takt
fi
mkdir -p "$state"
find state -type f ! -name 'journal.*' ! -name lock | while read -r file; do
  installed=$state/${file#state/}
  mkdir -p "$(dirname "$installed")"
  rm -f "$installed.new"
  cp "$file" "$installed.new"
  [ -n "$root" ] || chown -h takt:takt "$installed.new" "$(dirname "$installed")"
  mv -f "$installed.new" "$installed"
done
sync -f "$state"

umask 022
mkdir -p "$units"
install -m 644 systemd/takt@.service systemd/takt.target "$units"
[ -z "$root" ] || exit 0
systemctl daemon-reload
systemctl enable takt.target
systemctl restart takt.target
echo "Takt is running. Follow it with: journalctl -f -u 'takt@*'"
