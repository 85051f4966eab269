// One client's connection to the device or to its service, and the rules that every call on it must pass.
#pragma once
#include "background.h"
#include "store.h"

constexpr HRESULT kAlreadyOpen = static_cast<HRESULT>(0x802A0001);
constexpr HRESULT kNotOpen = static_cast<HRESULT>(0x802A0002);
constexpr HRESULT kUnplugged = win32(ERROR_DEVICE_NOT_CONNECTED);

// The device does one thing at a time, for all its clients.
struct Hardware {
  static inline Monitor monitor;
  static inline std::atomic<bool> unplugged{false};
  static inline std::atomic<bool> streaming{false};
  // Between the start of an MTP extension's transfer and its end.
  static inline std::atomic<bool> passingOn{false};
  static inline std::atomic<ULONGLONG> bytesMoved{0};
};

class Link {
 public:
  Link(Store& store, bool readOnly) : store(store), readOnly(readOnly) {}

  Store& store;
  const bool readOnly;
  const DWORD thread = GetCurrentThreadId();
  std::atomic<bool> open{true};

  std::wstring advise(IPortableDeviceEventCallback* callback);
  HRESULT unadvise(const std::wstring& cookie);
  void close();

  // To the clients of one store.
  static void broadcast(const Store* store, Bag event);
};

enum Need { kLocal = 0, kRead = 1, kWrite = 3, kOwnStream = 4 };

// Throws unless the call may go ahead, and plays the faults that name it.
void admit(Link* link, int need, const std::string& method, Flag& cancelled);

// An interface whose calls go to the device.
template <class... Interfaces>
class Remote : public Object<Interfaces...> {
 public:
  explicit Remote(std::shared_ptr<Link> link = nullptr) : link_(std::move(link)) {}

  // Stops only a call on this very object.
  HRESULT Cancel() { return cancelled_.set(), S_OK; }

 protected:
  template <class Work>
  HRESULT request(int need, Work work, const char* method = __builtin_FUNCTION()) {
    return guard([&] {
      admit(link_.get(), need, method, cancelled_);
      Lock lock(Hardware::monitor);
      return work();
    });
  }

  Store& store() const { return link_->store; }
  void needs(REFPROPERTYKEY command) const { require(store().offers(command), E_NOTIMPL); }

  Node& node(LPCWSTR id) const {
    require(id, E_POINTER);
    Node& found = store().node(id);
    const std::string lost = faultText("lost");
    require(lost.empty() || found.fileName() != std::wstring(lost.begin(), lost.end()), win32(ERROR_FILE_NOT_FOUND));
    return found;
  }

  std::shared_ptr<Link> link_;
  Flag cancelled_;
};
