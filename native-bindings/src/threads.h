// Locks and threads straight on Win32, so that the DLL needs no threading library.
#pragma once
#include <process.h>

#include <functional>

#include "com.h"

// A lock with its condition.
class Monitor {
 public:
  void wake() { WakeAllConditionVariable(&condition_); }

 private:
  friend class Lock;
  SRWLOCK lock_ = SRWLOCK_INIT;
  CONDITION_VARIABLE condition_ = CONDITION_VARIABLE_INIT;
};

class Lock {
 public:
  explicit Lock(Monitor& monitor) : monitor_(monitor) { AcquireSRWLockExclusive(&monitor_.lock_); }
  Lock(const Lock&) = delete;
  ~Lock() { ReleaseSRWLockExclusive(&monitor_.lock_); }

  // False if the time ran out first.
  template <class Ready>
  bool waitUntil(Ready ready, DWORD milliseconds = INFINITE) {
    while (!ready()) {
      if (!SleepConditionVariableSRW(&monitor_.condition_, &monitor_.lock_, milliseconds, 0)) return ready();
    }
    return true;
  }

 private:
  Monitor& monitor_;
};

// Runs on when this object is gone: a thread that is stuck in a driver must not hold up anyone else.
class Thread {
 public:
  using Work = std::function<void()>;

  explicit Thread(Work work) {
    auto owned = std::make_unique<Work>(std::move(work));
    handle_ = reinterpret_cast<HANDLE>(_beginthreadex(nullptr, 0, run, owned.get(), 0, nullptr));
    if (!handle_) throw Failure{E_OUTOFMEMORY};
    owned.release();
  }
  Thread(const Thread&) = delete;
  ~Thread() { CloseHandle(handle_); }

  void join() const { WaitForSingleObject(handle_, INFINITE); }

 private:
  static unsigned __stdcall run(void* argument) {
    const std::unique_ptr<Work> work(static_cast<Work*>(argument));
    return guard([&] { return (*work)(), S_OK; });
  }

  HANDLE handle_;
};
