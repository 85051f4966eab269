# What every script in the guest can use. The phone is uMTP-Responder on a loopback USB controller, serving $PHONE.
export HOME=/run/home TMPDIR=/run LANG=C.UTF-8 WPD_HOME=/run/home/wpd
PHONE=/run/phone
GADGET=/sys/kernel/config/usb_gadget/phone

# wait_for COMMAND...: until it succeeds, for up to a minute.
wait_for() {
  local deadline=$((SECONDS + 60))
  until "$@"; do
    [ $SECONDS -lt $deadline ] || { echo "Gave up waiting for: $*" >&2; return 1; }
    sleep 0.3 # Starting a process is costly on an emulated CPU.
  done
}

phone_is_on_bus() { [ -e "$(phone_port)"/*:1.0/ep_81 ]; }
phone_is_off_bus() { [ -z "$(phone_port)" ]; }
phone_port() { grep -lsx 0100 /sys/bus/usb/devices/*/idProduct | sed 's|/idProduct||'; }

unplug_phone() {
  echo >$GADGET/UDC 2>/dev/null || true
  wait_for phone_is_off_bus
}

# plug_phone [SETTING]: starts the responder afresh, perhaps with one more line of configuration.
plug_phone() {
  if [ ! -d $GADGET ]; then
    mkdir -p $PHONE "$HOME" /run/ffs $GADGET/{configs/c.1,functions/ffs.mtp,strings/0x409}
    echo 0x1d6b >$GADGET/idVendor
    echo 0x0100 >$GADGET/idProduct
    echo 01234567 >$GADGET/strings/0x409/serialnumber
    echo Viveris >$GADGET/strings/0x409/manufacturer
    echo uMTP >$GADGET/strings/0x409/product
    ln -s $GADGET/functions/ffs.mtp $GADGET/configs/c.1
    mount -t functionfs mtp /run/ffs
  else
    unplug_phone
    kill -9 "$(cat /run/umtprd.pid)" 2>/dev/null || true
    wait_for test ! -e /run/ffs/ep1
  fi
  {
    sed "s|/var/lib/umtp|$PHONE|; s|/dev/ffs-mtp|/run/ffs|" /etc/umtprd/umtprd.conf
    echo "${1:-}"
  } >/run/umtprd.conf
  setsid umtprd -conf /run/umtprd.conf >/run/umtprd.log 2>&1 &
  echo $! >/run/umtprd.pid
  disown
  wait_for test -e /run/ffs/ep1
  ls /sys/class/udc >$GADGET/UDC
  wait_for phone_is_on_bus
}

wpd() { node "$PROJECT/bin/wpd.js" "$@"; }

# start ARGUMENT...: runs wpd in the background, as the process $started.
start() {
  node "$PROJECT/bin/wpd.js" "$@" >/run/started.out 2>/run/started.err &
  started=$!
}

# finish: waits for that process, and prints its exit status.
finish() {
  local status=0
  wait "$started" 2>/dev/null || status=$?
  echo $status
}

# is_arriving FOLDER: whether a file of more than 4 MiB lies there.
is_arriving() { [ -n "$(find "$1" -type f -size +4M)" ]; }

# Starts wpd serve on the phone's storage, and sets URL, with no final slash.
serve_phone() {
  busybox ip link set lo up
  rm -f started.out
  start serve '/shared folder'
  echo $started >serve.pid
  wait_for test -s started.out
  URL=$(sed 's,/$,,' started.out)
}

# ui_phone PORT: starts wpd ui, and prints its URL. It listens on the loopback address only, so a relay lets the host in.
ui_phone() {
  busybox ip link set lo up
  busybox ip link set eth0 up
  busybox ip address add 10.0.2.15/24 dev eth0
  rm -f started.out
  start ui --no-open --port "$1"
  echo $started >serve.pid
  node -e "net.createServer((outer) => stream.pipeline(outer, net.connect($1, '127.0.0.1'), outer, () => {}))
    .listen($1, '10.0.2.15', () => console.log('up'))" >relay.out 2>&1 &
  wait_for test -s started.out -a -s relay.out
  cat started.out
}

stop_serving() {
  kill "$(cat serve.pid)"
  wait_for grep -q Interrupted started.err
  sleep 1
}
