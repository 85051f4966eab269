#!/bin/bash
# Installs the lab's Debian packages, and builds its kernel and initial file system in the folder $1, once.
set -euo pipefail
here=$(dirname "$(realpath "$0")")
cache=$1
export PATH=$PATH:/usr/sbin:/sbin

packages=(qemu-system-x86 umtp-responder mtp-tools android-file-transfer busybox-static cpio kmod udev curl chromium)
if ! command -v apt-get >/dev/null || [ "$(dpkg --print-architecture)" != amd64 ]; then
  echo "The USB lab needs Debian on amd64, with these packages: ${packages[*]}" >&2
  exit 1
fi

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }
missing=()
for package in "${packages[@]}"; do
  [ "$(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
done
# A kernel that was unpacked without the network's module is unpacked again.
grep -qs virtio_net "$cache/root/load-order" || rm -f "$cache/vmlinuz"
if [ ${#missing[@]} != 0 ] || [ ! -f "$cache/vmlinuz" ]; then as_root apt-get update -qq; fi
if [ ${#missing[@]} != 0 ]; then
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

mkdir -p "$cache"
cd "$cache"
if [ ! -f vmlinuz ]; then
  # The kernel is only unpacked: nothing about this machine's own boot changes.
  rm -rf kernel root linux-image*.deb
  apt-get download -qq "$(apt-cache depends linux-image-amd64 | awk '/Depends: linux-image/ { print $2; exit }')" 2>/dev/null
  dpkg-deb -x linux-image*.deb kernel
  [ -e kernel/lib ] || ln -s usr/lib kernel/lib
  version=$(ls kernel/lib/modules)
  depmod -b kernel "$version"
  mkdir -p root/{bin,modules,host}
  cp "$(command -v busybox)" root/bin/
  for module in virtio_pci virtio_net 9pnet_virtio 9p xhci_pci dummy_hcd usb_f_fs; do
    modprobe -d kernel -S "$version" --show-depends $module
  done | awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r file; do
    cp "$file" root/modules/
    basename "$file"
  done >root/load-order
  mv kernel/boot/vmlinuz-* vmlinuz
  rm -rf kernel linux-image*.deb
fi

if [ ! -f initrd ] || ! cmp -s "$here/init.sh" root/init; then
  install -m 755 "$here/init.sh" root/init
  (cd root && find . | cpio --quiet -o -H newc) >initrd.new
  mv initrd.new initrd
fi
