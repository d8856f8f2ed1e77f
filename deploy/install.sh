#!/bin/sh
# Installs or updates this computer's part of a Takt shop, and restarts its agents. Run it as root.
# It never changes a journal. Given a directory, it only copies the files into that directory.
set -eu
root=${1:+$(realpath -m -- "$1")}
cd "$(dirname "$0")"
state=$root/var/lib/takt
units=$root/etc/systemd/system

# Prints the public keys of the agents in a shop.json.
keys_in() {
  sed -n 's/\\u003c/</g; s/.*"key": *"\([^"]*\)".*/\1/p' "$1"
}

# Whether the installed shop has a key that this deployment has too, or has replaced.
is_same_shop() {
  [ -e "$state/shop.json" ] && [ -e state/retired.keys ] &&
    keys_in "$state/shop.json" | grep -qxF -e "$(keys_in state/shop.json)" -f state/retired.keys
}

without_keys() {
  sed 's/"key": *"[^"]*"//; /"clients":/d' "$1"
}

# Whether keys have been replaced, and all else is as it is installed. Agents take up new keys while
# they run, except those of release 0.1.
only_keys_differ() {
  program=$(sed -n 's/^ExecStart=:\([^ ]*\) .*/\1/p' systemd/takt@.service)
  is_same_shop && ! cmp -s state/retired.keys "$state/retired.keys" &&
    [ "$(without_keys state/shop.json)" = "$(without_keys "$state/shop.json")" ] &&
    cmp -s systemd/takt.target "$units/takt.target" &&
    grep -qsrF "ExecStart=:$program " "$units"/takt@.service "$units"/takt@.service.d \
      "$root/usr/lib/systemd/system/takt@.service" &&
    ! "$program" --version 2>/dev/null | grep -q ' 0\.1\.' &&
    [ -z "$(stale_files)" ] &&
    find state -type f ! -name 'journal.*' ! -name lock ! -name secret.key ! -name shop.json \
      ! -name retired.keys | while read -r file; do
      cmp -s "$file" "$state/${file#state/}" || exit 1
    done
}

# Prints the installed files whose absence is a setting, if this deployment lacks them.
stale_files() {
  for folder in state/*/; do
    installed=$state/${folder#state/}database.json
    [ -e "${folder}database.json" ] || [ ! -e "$installed" ] || echo "$installed"
  done
}

# A journal is valid only in the shop that wrote it.
for key in state/*/secret.key; do
  installed=$state/${key#state/}
  if [ -e "$installed" ] && ! cmp -s "$key" "$installed" && ! is_same_shop; then
    echo "$state holds another shop; deploy into that shop's directory, or move $state away" >&2
    exit 2
  fi
done
if [ -e "$state/retired.keys" ] &&
  sed 's/\\u003c/</g' state/shop.json | grep -qF -f "$state/retired.keys"; then
  echo "this folder has a key that was replaced later; install the newest deployment" >&2
  exit 2
fi
action=restart
if only_keys_differ; then
  action=start
  echo "Only keys have changed. The agents take them up without a restart."
fi

# Each file is replaced atomically, because an agent may start at any moment.
umask 077
if [ -z "$root" ]; then
  id takt >/dev/null 2>&1 ||
    useradd --system --user-group --home-dir /var/lib/takt --shell /usr/sbin/nologin takt
fi
mkdir -p "$state"
stale_files | while read -r file; do rm "$file"; done
# The replaced keys go first, so that a run which follows an interrupted one restarts the agents.
{
  find state -name retired.keys
  find state -type f ! -name 'journal.*' ! -name lock ! -name retired.keys
} | while read -r file; do
  installed=$state/${file#state/}
  mkdir -p "$(dirname "$installed")"
  rm -f "$installed.new"
  cp "$file" "$installed.new"
  [ -n "$root" ] || chown -h takt:takt "$installed.new" "$(dirname "$installed")"
  mv -f "$installed.new" "$installed"
done
# Root may have put files there, as when a backup was restored before the user existed.
[ -n "$root" ] || chown -hR takt:takt "$state/"
sync -f "$state"

umask 022
mkdir -p "$units"
install -m 644 systemd/takt.target "$units"

# A unit in /etc would hide the package's unit, and so every later fix to it. With the package,
# only another program than the package's needs a setting here.
packaged=$root/usr/lib/systemd/system/takt@.service
drop_in=$units/takt@.service.d/10-program.conf
start=$(grep '^ExecStart=' systemd/takt@.service)
if [ ! -e "$packaged" ]; then
  install -m 644 systemd/takt@.service "$units"
elif [ -f "$units/takt@.service" ]; then
  mv "$units/takt@.service" "$units/takt@.service.old"
  echo "The package's unit now applies. The copy that hid it is kept as $units/takt@.service.old."
fi
if [ -e "$packaged" ] && [ "${start#ExecStart=:/usr/bin/takt }" = "$start" ]; then
  mkdir -p "$(dirname "$drop_in")"
  printf '# install.sh writes this file.\n[Service]\nExecStart=\n%s\n' "$start" >"$drop_in"
else
  rm -f "$drop_in"
fi

[ -z "$root" ] || exit 0
systemctl daemon-reload
systemctl enable takt.target
systemctl "$action" takt.target
echo "Takt is running. Follow it with: journalctl -f -u 'takt@*'"
