// The C ABI. Only wpd_wait blocks, and only for the time that it is given.
// The others answer through a pointer: for a synchronous call, ffi-rs 1.3 reserves no memory for a return value.
#include "session.h"

namespace {

// Raise it, here and in src/drivers/windows/shim/library.ts, with any change to these functions or the wire format.
constexpr int32_t kAbiVersion = 2;

// Callers hold numbers, not pointers, so a stale one is an error and never a crash.
template <class Item>
class Registry {
 public:
  // Never destroyed: at exit, threads may have been ended while they held its lock.
  static Registry& instance() {
    static Registry* registry = new Registry;
    return *registry;
  }

  int32_t add(std::shared_ptr<Item> item) {
    Lock lock(monitor_);
    items_[++count_] = std::move(item);
    return count_;
  }

  std::shared_ptr<Item> get(int32_t id) {
    Lock lock(monitor_);
    const auto found = items_.find(id);
    if (found == items_.end()) throw Failure{E_HANDLE};
    return found->second;
  }

  void remove(int32_t id) {
    Lock lock(monitor_);
    items_.erase(id);
  }

 private:
  Monitor monitor_;
  std::map<int32_t, std::shared_ptr<Item>> items_;
  int32_t count_ = 0;
};

Registry<Mailbox>& mailboxes() { return Registry<Mailbox>::instance(); }
Registry<Session>& sessions() { return Registry<Session>::instance(); }

}  // namespace

// A negative answer is an HRESULT.
extern "C" {

__declspec(dllexport) void wpd_version(int32_t* answer) { *answer = kAbiVersion; }

__declspec(dllexport) void wpd_mailbox(int32_t* answer) {
  *answer = guard([] { return mailboxes().add(std::make_shared<Mailbox>()); });
}

__declspec(dllexport) void wpd_open(int32_t* answer, int32_t mailbox) {
  *answer = guard([&] { return sessions().add(Session::start(mailboxes().get(mailbox))); });
}

// The request is copied; the chunk is used in place until the reply is posted.
__declspec(dllexport) void wpd_call(int32_t* answer, int32_t session, uint32_t id, const uint8_t* request,
                                    uint32_t requestSize, uint8_t* chunk, uint32_t chunkSize) {
  *answer = guard([&] {
    return sessions().get(session)->submit(id, Bytes(request, request + requestSize), {chunk, chunkSize}), S_OK;
  });
}

__declspec(dllexport) void wpd_cancel(int32_t* answer, int32_t session, uint32_t id) {
  *answer = guard([&] { return sessions().get(session)->cancel(id), S_OK; });
}

__declspec(dllexport) void wpd_close(int32_t* answer, int32_t session, uint32_t id) {
  *answer = guard([&] {
    sessions().get(session)->close(id);
    return sessions().remove(session), S_OK;
  });
}

__declspec(dllexport) int32_t wpd_wait(int32_t mailbox, uint8_t* buffer, uint32_t capacity, uint32_t milliseconds) {
  return guard([&] { return static_cast<int32_t>(mailboxes().get(mailbox)->fetch(buffer, capacity, milliseconds)); });
}
}
