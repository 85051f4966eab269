// One thread in the multithreaded apartment, which owns the COM objects of one device and runs its calls in order.
#pragma once
#include <list>

#include "call.h"

class Session {
 public:
  static std::shared_ptr<Session> start(std::shared_ptr<Mailbox> mailbox);

  // These three return at once.
  void submit(uint32_t id, Bytes request, Chunk chunk);
  void cancel(uint32_t id);
  // After the calls that wait, releases everything and replies to `id`.
  void close(uint32_t id);

 private:
  struct Job {
    uint32_t id;
    Bytes request;
    Chunk chunk;
    Cancellation cancellation;
  };

  void run();
  Job* next();
  void perform(Job& job, Objects& objects);

  std::shared_ptr<Mailbox> mailbox_;
  Monitor monitor_;
  // The first is the one that runs.
  std::list<Job> jobs_;
  std::optional<uint32_t> closing_;
  bool lastChunkWasWhole_ = false;
};
