// Replies and callbacks from every thread, held until TypeScript fetches them.
#pragma once
#include "threads.h"
#include "wire.h"

class Mailbox {
 public:
  void post(uint32_t id, HRESULT result, const Writer& body = {}) {
    Writer message;
    message.write(id).write(result).write(static_cast<uint32_t>(body.bytes().size()));
    Lock lock(monitor_);
    // Reserved first, so that running out of memory cannot leave half a message.
    waiting_.reserve(waiting_.size() + message.bytes().size() + body.bytes().size());
    waiting_.append(message.bytes()).append(body.bytes());
    monitor_.wake();
  }

  // Gives the size of all that waits. If it is more than `capacity`, nothing is taken.
  size_t fetch(uint8_t* buffer, size_t capacity, DWORD milliseconds) {
    Lock lock(monitor_);
    lock.waitUntil([&] { return !waiting_.empty(); }, milliseconds);
    const size_t size = waiting_.size();
    if (size <= capacity) {
      std::memcpy(buffer, waiting_.data(), size);
      waiting_.clear();
    }
    return size;
  }

 private:
  Monitor monitor_;
  std::string waiting_;
};
