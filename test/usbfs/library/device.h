// What stands behind an open device node.
#pragma once
#include <linux/usbdevice_fs.h>

#include <memory>
#include <string>

using Urb = usbdevfs_urb;

class Device {
 public:
  virtual ~Device() = default;
  // The program holds this as the node. It is readable while a transfer can be reaped, and hangs up at an unplug.
  virtual int fd() const = 0;
  // False if the device is gone.
  virtual bool submit(Urb* urb) = 0;
  // Ends a transfer that has its answer already.
  virtual void giveBack(Urb* urb) = 0;
  virtual void discard(Urb* urb) = 0;
  virtual void clearHalt(unsigned endpoint) = 0;
  // Null if none has ended, with the reason in errno.
  virtual Urb* reap() = 0;
};

// A control transfer's buffer begins with its request.
constexpr int SETUP_SIZE = 8;

// The folder that stands for the root of /sys and /dev.
const std::string& labFolder();

// Null if nothing listens there.
std::unique_ptr<Device> connectToResponder(const std::string& socketPath);
std::unique_ptr<Device> makeModelledPhone(const char* settings);
