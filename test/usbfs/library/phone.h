// The MTP side of the modelled phone, after Android's server. It knows nothing of time or of USB.
#pragma once
#include <array>
#include <map>

#include "bytes.h"

struct Command {
  uint16_t operation;
  uint32_t transaction;
  std::array<uint32_t, 5> parameters;
};

struct Answer {
  static constexpr uint16_t OK = 0x2001;
  uint16_t code = OK;
  Bytes parameters{};
  bool hasData = false;
  Bytes dataset{};
  // Or else a part of the file of this name.
  std::string file{};
  uint64_t offset = 0, length = 0;
  size_t objectsDescribed = 0;
};

class Phone {
 public:
  // It holds /DCIM/D000/IMG_00000.jpg and so on.
  Phone(int folders, int filesInEach, uint64_t fileSize);

  static bool takesData(uint16_t operation);
  // A piece of the data that follows a command.
  void receive(const Command& command, std::string_view data);
  Answer answer(const Command& command);

  int filesReceived = 0;
  int filesSpoilt = 0;

 private:
  struct Object {
    std::string name;
    uint32_t parent;
    bool isFolder;
    uint64_t size;
    std::vector<uint32_t> children{};
  };

  uint32_t add(const Object& object);
  Answer answerAbout(uint32_t handle, const Command& command, const Bytes& data);
  Answer announce(uint32_t parent, const Bytes& info);
  Answer propertyList(uint32_t handle, uint32_t code, uint32_t depth) const;
  Bytes valueOf(uint32_t handle, uint16_t code) const;
  Bytes infoOf(uint32_t handle) const;

  // The root has the handle 0.
  std::map<uint32_t, Object> objects_{{0, {"", 0, true, 0}}};
  uint32_t lastHandle_ = 0;
  Bytes dataset_;
  uint64_t bytesReceived_ = 0;
  bool isSpoilt_ = false;
};
