// Answers the calls that a program makes on an open device node, as the kernel's usbfs does.
#include "usbfs.h"

#include <linux/usb/ch9.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdarg>
#include <cstring>
#include <vector>

#include "device.h"
#include "paths.h"

namespace {

// By file descriptor. Every close() and poll() of the program looks here, so there is no lock.
constexpr int MOST_DESCRIPTORS = 1024;
std::atomic<Device*> devices[MOST_DESCRIPTORS];

Device* deviceAt(int fd) { return fd >= 0 && fd < MOST_DESCRIPTORS ? devices[fd].load() : nullptr; }

int fail(int error) {
  errno = error;
  return -1;
}

// Gives the length, or -EPIPE for a stall. The lab's folder has a file for each descriptor.
int answerStandardRequest(int request, int value, void* data, size_t most) {
  if (request == USB_REQ_GET_STATUS) {
    memset(data, 0, most);
    return most;
  }
  if (request != USB_REQ_GET_DESCRIPTOR) return 0;
  std::string descriptor = readLabFile("/descriptors/" + std::to_string(value));
  return descriptor.empty() ? -EPIPE : descriptor.copy(static_cast<char*>(data), most);
}

int submit(Device& device, Urb* urb) {
  urb->status = urb->actual_length = 0;
  auto* setup = static_cast<usb_ctrlrequest*>(urb->buffer);
  if (urb->type != USBDEVFS_URB_TYPE_CONTROL || (setup->bRequestType & USB_TYPE_MASK) == USB_TYPE_CLASS) {
    return device.submit(urb) ? 0 : fail(ENODEV);
  }
  bool isStandard = (setup->bRequestType & USB_TYPE_MASK) == USB_TYPE_STANDARD;
  int result = isStandard ? answerStandardRequest(setup->bRequest, setup->wValue, setup + 1, setup->wLength) : -EPIPE;
  (result < 0 ? urb->status : urb->actual_length) = result;
  device.giveBack(urb);
  return 0;
}

// Only android-file-transfer makes these calls, and needs them only for its strings.
int controlAndWait(const usbdevfs_ctrltransfer& call) {
  if ((call.bRequestType & USB_TYPE_MASK) != USB_TYPE_STANDARD) return fail(EPIPE);
  int result = answerStandardRequest(call.bRequest, call.wValue, call.data, call.wLength);
  return result < 0 ? fail(-result) : result;
}

int answer(Device& device, unsigned request, void* argument) {
  switch (request) {
    case USBDEVFS_SUBMITURB:
      return submit(device, static_cast<Urb*>(argument));
    case USBDEVFS_REAPURBNDELAY:
      return (*static_cast<Urb**>(argument) = device.reap()) ? 0 : -1;
    case USBDEVFS_DISCARDURB:
      device.discard(static_cast<Urb*>(argument));
      return 0;
    case USBDEVFS_CLEAR_HALT:
      device.clearHalt(*static_cast<unsigned*>(argument));
      return 0;
    case USBDEVFS_CONTROL:
      return controlAndWait(*static_cast<usbdevfs_ctrltransfer*>(argument));
    case USBDEVFS_GET_CAPABILITIES:
      *static_cast<uint32_t*>(argument) =
          USBDEVFS_CAP_ZERO_PACKET | USBDEVFS_CAP_NO_PACKET_SIZE_LIM | USBDEVFS_CAP_BULK_SCATTER_GATHER;
      return 0;
    case USBDEVFS_GETDRIVER:
      return fail(ENODATA);
    case USBDEVFS_CLAIMINTERFACE:
    case USBDEVFS_RELEASEINTERFACE:
    case USBDEVFS_SETCONFIGURATION:
    case USBDEVFS_SETINTERFACE:
    case USBDEVFS_RESET:
      return 0;
    default:
      return fail(ENOTTY);
  }
}

}  // namespace

int openNode() {
  const char* settings = getenv("USBFS_PHONE");
  auto device = settings ? makeModelledPhone(settings) : connectToResponder(labFolder() + "/responder");
  if (!device) return fail(ENODEV);
  int fd = device->fd();
  if (fd >= MOST_DESCRIPTORS) return fail(EMFILE);
  devices[fd] = device.release();
  return fd;
}

extern "C" {
int ioctl(int fd, unsigned long request, ...) noexcept {
  va_list more;
  va_start(more, request);
  void* argument = va_arg(more, void*);
  va_end(more);
  Device* device = deviceAt(fd);
  return device ? answer(*device, request, argument) : REAL(ioctl)(fd, request, argument);
}

int close(int fd) {
  if (deviceAt(fd)) delete devices[fd].exchange(nullptr);
  return REAL(close)(fd);
}

// usbfs says by POLLOUT that a transfer has ended, and by POLLERR that the device is gone.
int poll(pollfd* entries, nfds_t count, int timeout) {
  auto isNode = [](const pollfd& entry) { return deviceAt(entry.fd) != nullptr; };
  if (std::none_of(entries, entries + count, isNode)) return REAL(poll)(entries, count, timeout);
  std::vector<pollfd> asked(entries, entries + count);
  std::vector<bool> nodes;
  for (pollfd& entry : asked) {
    nodes.push_back(isNode(entry));
    if (nodes.back()) entry.events = POLLIN;
  }
  int result = REAL(poll)(asked.data(), count, timeout);
  for (nfds_t index = 0; index < count; index++) {
    short events = asked[index].revents;
    if (nodes[index]) events = (events & POLLIN ? POLLOUT : 0) | (events & POLLHUP ? POLLERR | POLLHUP : 0);
    entries[index].revents = events;
  }
  return result;
}
}
