// The USB side of the modelled phone, and its clock. It has no thread: a transfer's end is worked out as soon as the
// transfer can be served, and a timer wakes the program then.
#include <sys/timerfd.h>

#include <deque>
#include <fstream>
#include <mutex>
#include <optional>
#include <sstream>

#include "contents.h"
#include "device.h"
#include "phone.h"

namespace {

constexpr int PACKET_SIZE = 512, HEADER_SIZE = 12, BULK_IN = 0x81, BULK_OUT = 0x02, CANCEL = 0x64;
enum ContainerType : uint16_t { DATA = 2, RESPONSE = 3 };

// All times are in seconds.
double now() {
  timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

struct Settings {
  int folders, filesInEach;
  uint64_t fileSize;
  double perTransaction, perObject, perByte;
};

// A container on its way to the host: these bytes, and then perhaps a part of a file.
struct Container {
  Bytes bytes;
  std::string file{};
  uint64_t offset = 0, length = 0, sent = 0;

  size_t copyTo(char* target, size_t most) {
    size_t count = std::min<uint64_t>(most, bytes.size() + length - sent);
    for (size_t done = 0; done < count;) {
      std::string_view piece = sent < bytes.size() ? std::string_view(bytes).substr(sent, count - done)
                                                   : contentsAt(file, offset + sent - bytes.size(), count - done);
      done += piece.copy(target + done, piece.size());
      sent += piece.size();
    }
    return count;
  }
};

class ModelledPhone : public Device {
 public:
  explicit ModelledPhone(const Settings& settings)
      : settings_(settings), phone_(settings.folders, settings.filesInEach, settings.fileSize) {}

  ~ModelledPhone() override {
    if (transactions_ == 0) return;
    std::ofstream(labFolder() + "/counts.jsonl", std::ios::app)
        << "{\"transactions\":" << transactions_ << ",\"busy\":" << busy_ << ",\"span\":" << freeAt_ - began_
        << ",\"cancels\":" << cancels_ << ",\"received\":" << phone_.filesReceived
        << ",\"spoilt\":" << phone_.filesSpoilt << "}\n";
  }

  int fd() const override { return timer_; }

  bool submit(Urb* urb) override {
    std::lock_guard guard(lock_);
    if (urb->type == USBDEVFS_URB_TYPE_CONTROL) {
      control(urb);
    } else {
      (urb->endpoint == BULK_IN ? reads_ : urb->endpoint == BULK_OUT ? writes_ : eventReads_).push_back({urb, now()});
    }
    while (outgoing_.empty() ? takeWrite() : fillRead()) continue;
    setTimer();
    return true;
  }

  void giveBack(Urb* urb) override {
    std::lock_guard guard(lock_);
    ended_.emplace(now(), urb);
    setTimer();
  }

  void discard(Urb* urb) override {
    std::lock_guard guard(lock_);
    for (auto* queue : {&reads_, &writes_, &eventReads_}) {
      if (!std::erase_if(*queue, [&](const Waiting& each) { return each.urb == urb; })) continue;
      urb->status = -ENOENT;
      ended_.emplace(now(), urb);
    }
    setTimer();
  }

  void clearHalt(unsigned) override {}

  Urb* reap() override {
    std::lock_guard guard(lock_);
    if (ended_.empty() || ended_.begin()->first > now()) return errno = EAGAIN, nullptr;
    Urb* urb = ended_.extract(ended_.begin()).mapped();
    setTimer();
    return urb;
  }

 private:
  struct Waiting {
    Urb* urb;
    double since;
  };

  // The phone does one thing at a time, and nothing before the host has asked for it.
  void work(double from, double duration) {
    if (began_ == 0) began_ = from;
    freeAt_ = std::max(freeAt_, from) + duration;
    busy_ += duration;
  }

  void setTimer() {
    double due = ended_.empty() ? 0 : ended_.begin()->first;
    // A timer that has gone off stays readable until it is set anew.
    if (due == timerDue_ || (due != 0 && timerDue_ != 0 && std::max(due, timerDue_) <= now())) return;
    timerDue_ = due;
    auto seconds = static_cast<time_t>(due);
    itimerspec setting{{}, {seconds, static_cast<long>((due - seconds) * 1e9)}};
    timerfd_settime(timer_, TFD_TIMER_ABSTIME, &setting, nullptr);
  }

  void control(Urb* urb) {
    auto* setup = static_cast<char*>(urb->buffer);
    if (setup[0] & 0x80) {
      urb->actual_length = (u16(4) + u16(Answer::OK)).copy(setup + SETUP_SIZE, urb->buffer_length - SETUP_SIZE);
    } else {
      cancels_ += setup[1] == CANCEL;
      outgoing_.clear();
      command_.reset();
    }
    ended_.emplace(now(), urb);
  }

  bool fillRead() {
    if (reads_.empty()) return false;
    auto [urb, since] = reads_.front();
    size_t room = urb->buffer_length - urb->actual_length;
    size_t count = outgoing_.front().copyTo(static_cast<char*>(urb->buffer) + urb->actual_length, room);
    urb->actual_length += count;
    work(since, count * settings_.perByte);
    // After a full packet, an empty one ends the container.
    const Container& container = outgoing_.front();
    bool isWhole = container.sent == container.bytes.size() + container.length;
    if (count < room || (isWhole && container.sent % PACKET_SIZE != 0)) outgoing_.pop_front();
    ended_.emplace(freeAt_, urb);
    reads_.pop_front();
    return true;
  }

  bool takeWrite() {
    if (writes_.empty()) return false;
    auto [urb, since] = writes_.front();
    writes_.pop_front();
    std::string_view data(static_cast<char*>(urb->buffer), urb->actual_length = urb->buffer_length);
    work(since, data.size() * settings_.perByte);
    ended_.emplace(freeAt_, urb);
    if (!data.empty()) command_ ? takeData(data) : takeCommand(Bytes(data));
    return true;
  }

  void takeCommand(const Bytes& bytes) {
    command_ = {numberAt<uint16_t>(bytes, 6), numberAt<uint32_t>(bytes, 8), {}};
    for (int index = 0; index < 5; index++) {
      command_->parameters[index] = numberAt<uint32_t>(bytes, HEADER_SIZE + 4 * index);
    }
    dataLeft_.reset();
    if (!Phone::takesData(command_->operation)) respond();
  }

  void takeData(std::string_view data) {
    if (!dataLeft_) {
      dataLeft_ = numberAt<uint32_t>(Bytes(data.substr(0, 4)), 0) - HEADER_SIZE;
      data.remove_prefix(HEADER_SIZE);
    }
    phone_.receive(*command_, data);
    if ((*dataLeft_ -= data.size()) <= 0) respond();
  }

  void respond() {
    Answer answer = phone_.answer(*command_);
    auto header = [&](ContainerType type, uint16_t code, uint64_t length) {
      return u32(std::min<uint64_t>(HEADER_SIZE + length, UINT32_MAX)) + u16(type) + u16(code) +
             u32(command_->transaction);
    };
    if (answer.hasData) {
      Bytes bytes = header(DATA, command_->operation, answer.dataset.size() + answer.length) + answer.dataset;
      outgoing_.push_back({std::move(bytes), answer.file, answer.offset, answer.length});
    }
    outgoing_.push_back({header(RESPONSE, answer.code, answer.parameters.size()) + answer.parameters});
    work(freeAt_, settings_.perTransaction + answer.objectsDescribed * settings_.perObject);
    transactions_++;
    command_.reset();
  }

  const Settings settings_;
  const int timer_ = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC);
  std::mutex lock_;
  Phone phone_;
  std::deque<Waiting> reads_, writes_, eventReads_;
  std::deque<Container> outgoing_;
  std::multimap<double, Urb*> ended_;
  // The command whose data is still to come.
  std::optional<Command> command_;
  std::optional<int64_t> dataLeft_;
  double began_ = 0, freeAt_ = 0, busy_ = 0, timerDue_ = 0;
  int transactions_ = 0, cancels_ = 0;
};

}  // namespace

std::unique_ptr<Device> makeModelledPhone(const char* words) {
  Settings settings{};
  std::istringstream(words) >> settings.folders >> settings.filesInEach >> settings.fileSize >>
      settings.perTransaction >> settings.perObject >> settings.perByte;
  return std::make_unique<ModelledPhone>(settings);
}
