// Stops one call. WPD's Cancel methods must come from another thread, and may block too, so they get their own.
#pragma once
#include <optional>

#include "threads.h"

class Cancellation {
 public:
  // From any thread. Never blocks.
  void request() {
    Lock lock(monitor_);
    requested_ = true;
    if (interrupt_ && !finished_ && !thread_) thread_.emplace([this] { keepInterrupting(); });
  }

  bool requested() {
    Lock lock(monitor_);
    return requested_;
  }

  // Says how to stop the work that is about to begin; throws if it should not begin.
  void begin(std::function<void()> interrupt) {
    Lock lock(monitor_);
    if (requested_) throw Failure{HRESULT_FROM_WIN32(ERROR_CANCELLED)};
    interrupt_ = std::move(interrupt);
  }

  // Waits for a Cancel that is under way, which would otherwise hit the next call.
  void finish() {
    {
      Lock lock(monitor_);
      finished_ = true;
      monitor_.wake();
    }
    if (thread_) thread_->join();
    Lock lock(monitor_);
    interrupt_ = nullptr;
  }

 private:
  // A call that is about to end anyway is left alone, which is easier on the device.
  static constexpr DWORD kPatienceMilliseconds = 200;

  // Repeats, since a Cancel that comes just before the call reaches the driver is lost.
  void keepInterrupting() {
    const Apartment apartment;
    while (!Lock(monitor_).waitUntil([&] { return finished_; }, kPatienceMilliseconds)) interrupt_();
  }

  Monitor monitor_;
  bool requested_ = false;
  bool finished_ = false;
  std::function<void()> interrupt_;
  std::optional<Thread> thread_;
};
