#!/bin/busybox sh
# The guest's first process. It sees the host's files read-only and the folder $WORK read-write, both at their own
# paths. It runs each script that the host names on the second serial port, and answers with its exit status.
/bin/busybox --install -s /bin
for module in $(cat /load-order); do insmod "/modules/$module"; done

options=trans=virtio,version=9p2000.L,msize=512000
mount -t 9p -o $options,ro,cache=loose host /host
mount -t proc proc /host/proc
mount -t sysfs sys /host/sys
mount -t configfs config /host/sys/kernel/config
mount -t devtmpfs dev /host/dev
ln -s /proc/self/fd /host/dev/fd
mount -t tmpfs -o size=90% run /host/run
mount -t 9p -o $options work "/host$WORK"

exec </host/dev/ttyS1 >/host/dev/ttyS1
stty raw -echo
echo ready
while read -r job; do
  chroot /host /bin/bash "$job" </host/dev/null >"/host$job.out" 2>"/host$job.err"
  echo $?
done
