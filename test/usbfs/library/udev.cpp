// As much of libudev as libusb calls, for a bus with one device.
#include <sys/eventfd.h>

#include <cstdio>
#include <cstdlib>
#include <string>

#include "paths.h"

namespace {

// Every handle is the address of this, as there is one of each kind.
char handle;
// The device gets a new address each time that it is plugged in.
int announcedAddress = 0;

// Null unless the device is there under an address that libusb has not heard of.
void* announce() {
  int address = atoi(readLabFile("/sys/bus/usb/devices/1-1/devnum").c_str());
  if (address == 0 || address == announcedAddress) return nullptr;
  announcedAddress = address;
  return &handle;
}

}  // namespace

extern "C" {
void* udev_new() { return &handle; }
void* udev_unref(void*) { return nullptr; }

void* udev_enumerate_new(void*) { return &handle; }
int udev_enumerate_add_match_subsystem(void*, const char*) { return 0; }
int udev_enumerate_add_match_property(void*, const char*, const char*) { return 0; }
int udev_enumerate_scan_devices(void*) { return announcedAddress = 0; }
void* udev_enumerate_get_list_entry(void*) { return announce(); }
void* udev_enumerate_unref(void*) { return nullptr; }
const char* udev_list_entry_get_name(void*) { return "/sys/bus/usb/devices/1-1"; }
void* udev_list_entry_get_next(void*) { return nullptr; }

void* udev_device_new_from_syspath(void*, const char*) { return &handle; }
const char* udev_device_get_action(void*) { return "add"; }
const char* udev_device_get_sysname(void*) { return "1-1"; }
void* udev_device_unref(void*) { return nullptr; }
const char* udev_device_get_devnode(void*) {
  static char node[32];
  snprintf(node, sizeof node, "/dev/bus/usb/001/%03d", announcedAddress);
  return node;
}

// The monitor never wakes anyone. libusb also asks it each time that it lists the devices.
void* udev_monitor_new_from_netlink(void*, const char*) { return &handle; }
int udev_monitor_filter_add_match_subsystem_devtype(void*, const char*, const char*) { return 0; }
int udev_monitor_enable_receiving(void*) { return 0; }
int udev_monitor_get_fd(void*) { return eventfd(0, EFD_CLOEXEC); }
void* udev_monitor_receive_device(void*) { return announce(); }
void* udev_monitor_unref(void*) { return nullptr; }
}
