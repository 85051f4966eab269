#include "relay.h"

#include <winsock.h>

#include "link.h"

namespace {

enum Purpose : ULONG { kOperations, kEvents };
constexpr ULONG kObjectAdded = 0x4002;

// A message is the count of its words, the length of its data, and then both.
struct Message {
  std::vector<ULONG> words;
  std::string data{};
};

class Socket {
 public:
  explicit Socket(Purpose purpose) {
    WSADATA about;
    require(WSAStartup(MAKEWORD(2, 2), &about) == 0, E_FAIL);
    sockaddr_in address{};
    address.sin_family = AF_INET;
    address.sin_port = htons(faultNumber("relay"));
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    handle_ = socket(AF_INET, SOCK_STREAM, 0);
    require(connect(handle_, reinterpret_cast<sockaddr*>(&address), sizeof address) == 0, kUnplugged);
    write({{purpose}});
    read();
  }
  Socket(const Socket&) = delete;
  ~Socket() { closesocket(handle_); }

  void write(Message message) const {
    auto& [words, data] = message;
    words.insert(words.begin(), {static_cast<ULONG>(words.size()), static_cast<ULONG>(data.size())});
    data.insert(0, reinterpret_cast<const char*>(words.data()), words.size() * sizeof(ULONG));
    require(send(handle_, data.data(), data.size(), 0) == static_cast<int>(data.size()), kUnplugged);
  }

  Message read() const {
    ULONG sizes[2];
    fill(sizes, sizeof sizes);
    Message message{std::vector<ULONG>(sizes[0]), std::string(sizes[1], 0)};
    fill(message.words.data(), sizes[0] * sizeof(ULONG));
    fill(message.data.data(), sizes[1]);
    return message;
  }

 private:
  void fill(void* into, int size) const {
    for (int done = 0, count; done < size; done += count) {
      count = recv(handle_, static_cast<char*>(into) + done, size - done, 0);
      require(count > 0, kUnplugged);
    }
  }

  SOCKET handle_;
};

Bag eventOf(ULONG code, int parameter) {
  wchar_t id[16];
  swprintf(id, ARRAYSIZE(id), L"o%X", parameter);
  if (code == kObjectAdded) return {{WPD_EVENT_PARAMETER_EVENT_ID, WPD_EVENT_OBJECT_ADDED}, {WPD_OBJECT_ID, id}};
  const GUID unnamed{code << 16, 0x5738, 0x4FF2, {0x84, 0x45, 0xBE, 0x31, 0x26, 0x69, 0x10, 0x59}};
  return {{WPD_EVENT_PARAMETER_EVENT_ID, unnamed}, {WPD_PROPERTY_MTP_EXT_EVENT_PARAMS, list({parameter})}};
}

const Socket* connectBoth() {
  Thread([events = std::make_shared<Socket>(kEvents)] {
    for (;;) {
      const auto words = events->read().words;
      // Windows is only known to pass on a maker's events, so CaptureComplete is dropped.
      if (words[0] == kObjectAdded || words[0] >= 0xC000) Link::broadcast(&Store::phone(), eventOf(words[0], words[1]));
    }
  });
  return new Socket(kOperations);
}

}  // namespace

Relayed relay(ULONG operation, const std::vector<ULONG>& parameters, Phase phase, const std::string& data) {
  static const Socket* socket = connectBoth();
  Message request{{operation, static_cast<ULONG>(phase)}, data};
  request.words.insert(request.words.end(), parameters.begin(), parameters.end());
  socket->write(std::move(request));
  Message answer = socket->read();
  return {static_cast<int>(answer.words[0]), {answer.words.begin() + 1, answer.words.end()}, std::move(answer.data)};
}
