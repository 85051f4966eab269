#include "session.h"

std::shared_ptr<Session> Session::start(std::shared_ptr<Mailbox> mailbox) {
  auto session = std::make_shared<Session>();
  session->mailbox_ = std::move(mailbox);
  Thread([session] { session->run(); });
  return session;
}

void Session::submit(uint32_t id, Bytes request, Chunk chunk) {
  Lock lock(monitor_);
  Job& job = jobs_.emplace_back();
  job.id = id;
  job.request = std::move(request);
  job.chunk = chunk;
  monitor_.wake();
}

void Session::cancel(uint32_t id) {
  Lock lock(monitor_);
  for (Job& job : jobs_) {
    if (job.id == id) job.cancellation.request();
  }
}

void Session::close(uint32_t id) {
  Lock lock(monitor_);
  closing_ = id;
  monitor_.wake();
}

void Session::run() {
  {
    const Apartment apartment;
    // If the last thread left the apartment, COM would unload WPD under the feet of its callback threads.
    [[maybe_unused]] static const HRESULT apartmentKept = [] {
      CO_MTA_USAGE_COOKIE cookie;
      return CoIncrementMTAUsage(&cookie);
    }();
    Objects objects;
    while (Job* job = next()) {
      perform(*job, objects);
      Lock lock(monitor_);
      jobs_.pop_front();
    }
  }
  mailbox_->post(*closing_, S_OK);
}

Session::Job* Session::next() {
  Lock lock(monitor_);
  lock.waitUntil([&] { return !jobs_.empty() || closing_; });
  return jobs_.empty() ? nullptr : &jobs_.front();
}

void Session::perform(Job& job, Objects& objects) {
  const HRESULT replied = guard([&] {
    Writer out;
    Call call{Reader(job.request), out, job.chunk, lastChunkWasWhole_, objects, job.cancellation, mailbox_};
    const HRESULT result = dispatch(call);
    return mailbox_->post(job.id, result, out), S_OK;
  });
  // What was written before an exception is incomplete, so it is left out.
  if (FAILED(replied)) mailbox_->post(job.id, replied);
  job.cancellation.finish();
}
