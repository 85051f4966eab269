// Passes each transfer over a socket to a responder of the tests. ../link.ts is the other end.
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cstdint>
#include <mutex>

#include "device.h"

namespace {

enum Kind : int32_t { TRANSFER, TRANSFER_AND_EMPTY_PACKET, DISCARD, CLEAR_HALT, ECHO };

// The data follows it. In an answer, `kind` is the transfer's status and `length` what has crossed.
struct Header {
  Urb* urb;
  int32_t kind;
  uint32_t endpoint;
  uint32_t length;
  uint32_t dataLength;
};

class ResponderLink : public Device {
 public:
  explicit ResponderLink(int socket) : socket_(socket) {}

  int fd() const override { return socket_; }

  bool submit(Urb* urb) override {
    bool isControl = urb->type == USBDEVFS_URB_TYPE_CONTROL;
    uint32_t length = urb->buffer_length;
    Kind kind = urb->flags & USBDEVFS_URB_ZERO_PACKET ? TRANSFER_AND_EMPTY_PACKET : TRANSFER;
    return tell({urb, kind, isControl ? 0u : urb->endpoint, length, isControl || urb->endpoint < 0x80 ? length : 0});
  }

  void giveBack(Urb* urb) override { tell({urb, ECHO, 0, 0, 0}); }
  void discard(Urb* urb) override { tell({urb, DISCARD, 0, 0, 0}); }
  void clearHalt(unsigned endpoint) override { tell({nullptr, CLEAR_HALT, endpoint, 0, 0}); }

  Urb* reap() override {
    Header answer;
    if (recv(socket_, &answer, 1, MSG_PEEK | MSG_DONTWAIT) < 0 && errno == EAGAIN) return nullptr;
    if (!receive(&answer, sizeof answer)) return nullptr;
    Urb* urb = answer.urb;
    if (answer.kind == ECHO) return urb;
    urb->status = answer.kind;
    urb->actual_length = answer.length;
    int offset = urb->type == USBDEVFS_URB_TYPE_CONTROL ? SETUP_SIZE : 0;
    return receive(static_cast<char*>(urb->buffer) + offset, answer.dataLength) ? urb : nullptr;
  }

 private:
  template <typename Call>
  bool repeatFor(size_t length, Call call) {
    for (size_t done = 0; done < length;) {
      ssize_t count = call(done);
      if (count < 0 && errno == EINTR) continue;
      if (count <= 0) return errno = ENODEV, false;
      done += count;
    }
    return true;
  }

  bool receive(void* target, size_t length) {
    return repeatFor(length, [&](size_t at) { return recv(socket_, static_cast<char*>(target) + at, length - at, 0); });
  }

  bool transmit(const void* data, size_t length) {
    auto* bytes = static_cast<const char*>(data);
    return repeatFor(length, [&](size_t at) { return send(socket_, bytes + at, length - at, MSG_NOSIGNAL); });
  }

  bool tell(const Header& header) {
    std::lock_guard guard(sending_);
    return transmit(&header, sizeof header) &&
           (header.dataLength == 0 || transmit(header.urb->buffer, header.dataLength));
  }

  const int socket_;
  std::mutex sending_;
};

}  // namespace

std::unique_ptr<Device> connectToResponder(const std::string& socketPath) {
  sockaddr_un address{AF_UNIX, {}};
  socketPath.copy(address.sun_path, sizeof address.sun_path - 1);
  int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (connect(fd, reinterpret_cast<sockaddr*>(&address), sizeof address) == 0)
    return std::make_unique<ResponderLink>(fd);
  close(fd);
  return nullptr;
}
