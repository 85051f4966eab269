// The threads on which the stand-in calls its clients back, as WPD does.
#pragma once
#include "inspection.h"

inline thread_local bool insideCallback = false;

class Background {
 public:
  static void run(std::function<void()> work) {
    change(+1);
    Thread([work = std::move(work)]() mutable {
      {
        const Apartment apartment;
        insideCallback = true;
        guard([&] { return work(), S_OK; });
        work = nullptr;
      }
      change(-1);
    });
  }

  // One after another, in the order given.
  static void runInTurn(std::function<void()> work) {
    run([work = std::move(work), turn = tickets_++] {
      Lock(monitor_).waitUntil([&] { return served_ == turn; });
      guard([&] { return work(), S_OK; });
      Lock lock(monitor_);
      ++served_;
      monitor_.wake();
    });
  }

  // So that what these threads hold for a moment is not reported as the client's leak.
  static void drain() {
    if (!insideCallback) Lock(monitor_).waitUntil([] { return running_ == 0; }, 1000);
  }

 private:
  static void change(int step) {
    Lock lock(monitor_);
    running_ += step;
    monitor_.wake();
  }

  static inline Monitor monitor_;
  static inline std::atomic<int> tickets_{0};
  static inline int served_ = 0;
  static inline int running_ = 0;
};

// A flag that one thread sets and another waits for.
class Flag {
 public:
  void set(bool value = true) {
    Lock lock(monitor_);
    set_ = value;
    monitor_.wake();
  }

  bool wait(DWORD milliseconds) {
    return Lock(monitor_).waitUntil([&] { return set_; }, milliseconds);
  }

  bool isSet() {
    Lock lock(monitor_);
    return set_;
  }

 private:
  Monitor monitor_;
  bool set_ = false;
};
