#include "phone.h"

#include <utility>

#include "contents.h"

namespace {

constexpr uint32_t STORAGE = 0x10001, ALL = 0xffffffff;
constexpr uint16_t STRING = 0xffff, FILE_NAME = 0xdc07, NAME = 0xdc44, FOLDER = 0x3001, JPEG = 0x3801;
constexpr char DATE[] = "20240506T070809";

// clang-format off
enum Operation : uint16_t {
  GetDeviceInfo = 0x1001, OpenSession, CloseSession, GetStorageIDs, GetStorageInfo,
  GetObjectHandles = 0x1007, GetObjectInfo, GetObject, DeleteObject = 0x100b, SendObjectInfo, SendObject,
  GetPartialObject = 0x101b, GetPartialObject64 = 0x95c1,
  GetObjectPropsSupported = 0x9801, GetObjectPropDesc, GetObjectPropValue, SetObjectPropValue, GetObjectPropList,
};
enum Refusal : uint16_t {
  NotSupported = 0x2005, InvalidHandle = 0x2009, InvalidParameter = 0x201d, InvalidProperty = 0xa801,
  DepthNotSupported = 0xa808,
};
// clang-format on

// The type of each property that Android lists for any file.
const std::map<uint16_t, uint16_t> TYPES = {{0xdc01, 6},         {0xdc02, 4},      {0xdc03, 4},     {0xdc04, 8},
                                            {FILE_NAME, STRING}, {0xdc09, STRING}, {0xdc0b, 6},     {0xdc41, 10},
                                            {NAME, STRING},      {0xdc4e, STRING}, {0xdce0, STRING}};

Answer sending(Bytes dataset, size_t objectsDescribed = 0) {
  return {.hasData = true, .dataset = std::move(dataset), .objectsDescribed = objectsDescribed};
}

Answer sendingPart(const std::string& name, uint64_t size, uint64_t offset, uint64_t most) {
  if (offset > size) return {InvalidParameter};
  uint64_t length = std::min(most, size - offset);
  return {.parameters = u32(length), .hasData = true, .file = name, .offset = offset, .length = length};
}

Bytes deviceInfo() {
  std::vector<uint16_t> operations = {GetDeviceInfo,      OpenSession,
                                      CloseSession,       GetStorageIDs,
                                      GetStorageInfo,     GetObjectHandles,
                                      GetObjectInfo,      GetObject,
                                      DeleteObject,       SendObjectInfo,
                                      SendObject,         GetPartialObject,
                                      GetPartialObject64, GetObjectPropsSupported,
                                      GetObjectPropDesc,  GetObjectPropValue,
                                      SetObjectPropValue, GetObjectPropList};
  return u16(100) + u32(6) + u16(100) + text("microsoft.com: 1.0; android.com: 1.0;") + u16(0) + list(operations) +
         list<uint16_t>({0x4002, 0x4003}) + u32(0) + u32(0) + list<uint16_t>({0x3000, FOLDER, JPEG}) + text("Maker") +
         text("Modelled phone") + text("1.0") + text("S123");
}

Answer describeProperty(uint16_t code) {
  if (!TYPES.contains(code)) return {InvalidProperty};
  uint16_t type = TYPES.at(code);
  Bytes initial(type == STRING ? 1 : 1 << (type / 2 - 1), 0);
  return sending(u16(code) + u16(type) + u8(code == FILE_NAME) + initial + u32(0) + u8(0));
}

std::string numbered(const char* format, int number) {
  char name[32];
  snprintf(name, sizeof name, format, number);
  return name;
}

}  // namespace

Phone::Phone(int folders, int filesInEach, uint64_t fileSize) {
  uint32_t top = add({"DCIM", 0, true, 0});
  for (int folder = 0; folder < folders; folder++) {
    uint32_t parent = add({numbered("D%03d", folder), top, true, 0});
    for (int file = 0; file < filesInEach; file++) {
      add({numbered("IMG_%05d.jpg", folder * filesInEach + file), parent, false, fileSize});
    }
  }
}

bool Phone::takesData(uint16_t operation) {
  return operation == SendObjectInfo || operation == SendObject || operation == SetObjectPropValue;
}

void Phone::receive(const Command& command, std::string_view data) {
  if (command.operation != SendObject) return void(dataset_ += data);
  while (!data.empty()) {
    std::string_view expected = contentsAt(objects_.at(lastHandle_).name, bytesReceived_, data.size());
    isSpoilt_ |= !data.starts_with(expected);
    data.remove_prefix(expected.size());
    bytesReceived_ += expected.size();
  }
}

Answer Phone::answer(const Command& command) {
  auto [first, second, third, fourth, fifth] = command.parameters;
  Bytes data = std::exchange(dataset_, {});
  switch (command.operation) {
    case GetDeviceInfo:
      return sending(deviceInfo());
    case OpenSession:
    case CloseSession:
      return {};
    case GetStorageIDs:
      return sending(list<uint32_t>({STORAGE}));
    case GetStorageInfo:
      return sending(u16(3) + u16(2) + u16(0) + u64(1ull << 38) + u64(1ull << 37) + u32(ALL) + text("Phone") +
                     text(""));
    case GetObjectHandles: {
      auto parent = objects_.find(third == ALL ? 0 : third);
      return parent == objects_.end() ? Answer{InvalidHandle} : sending(list(parent->second.children));
    }
    case SendObjectInfo:
      return announce(second == ALL ? 0 : second, data);
    case SendObject:
      (isSpoilt_ || bytesReceived_ != objects_.at(lastHandle_).size ? filesSpoilt : filesReceived)++;
      return {};
    case GetObjectPropsSupported: {
      std::vector<uint16_t> codes;
      for (auto [code, type] : TYPES) codes.push_back(code);
      return sending(list(codes));
    }
    case GetObjectPropDesc:
      return describeProperty(first);
    case GetObjectPropList:
      return propertyList(first, third, fifth);
    default:
      return answerAbout(first, command, data);
  }
}

Answer Phone::answerAbout(uint32_t handle, const Command& command, const Bytes& data) {
  auto found = objects_.find(handle);
  if (handle == 0 || found == objects_.end()) return {InvalidHandle};
  Object& object = found->second;
  auto [first, second, third, fourth, fifth] = command.parameters;
  switch (command.operation) {
    case GetObjectInfo:
      return sending(infoOf(handle), 1);
    case GetObject:
      return {.hasData = true, .file = object.name, .length = object.size};
    case GetPartialObject:
      return sendingPart(object.name, object.size, second, third);
    case GetPartialObject64:
      return sendingPart(object.name, object.size, second + (uint64_t{third} << 32), fourth);
    case GetObjectPropValue:
      return TYPES.contains(second) ? sending(valueOf(handle, second), 1) : Answer{InvalidProperty};
    case SetObjectPropValue:
      if (second != FILE_NAME) return {InvalidProperty};
      object.name = textAt(data, 0);
      return {};
    case DeleteObject:
      std::erase(objects_.at(object.parent).children, handle);
      objects_.erase(found);
      return {};
    default:
      return {NotSupported};
  }
}

uint32_t Phone::add(const Object& object) {
  objects_[++lastHandle_] = object;
  objects_.at(object.parent).children.push_back(lastHandle_);
  return lastHandle_;
}

Answer Phone::announce(uint32_t parent, const Bytes& info) {
  if (!objects_.contains(parent)) return {InvalidHandle};
  bytesReceived_ = 0;
  isSpoilt_ = false;
  uint32_t handle = add({textAt(info, 52), parent, numberAt<uint16_t>(info, 4) == FOLDER, numberAt<uint32_t>(info, 8)});
  return {.parameters = u32(STORAGE) + u32(parent ? parent : ALL) + u32(handle)};
}

Answer Phone::propertyList(uint32_t handle, uint32_t wanted, uint32_t depth) const {
  if (depth > 1) return {DepthNotSupported};
  if (!objects_.contains(handle)) return {InvalidHandle};
  std::vector<uint32_t> handles = depth == 1 ? objects_.at(handle).children : std::vector{handle};
  Bytes dataset = u32(0);
  uint32_t count = 0;
  for (uint32_t each : handles) {
    for (auto [code, type] : TYPES) {
      if (wanted != ALL && wanted != code) continue;
      dataset.append(u32(each)).append(u16(code)).append(u16(type)).append(valueOf(each, code));
      count++;
    }
  }
  return sending(std::move(dataset.replace(0, 4, u32(count))), handles.size());
}

Bytes Phone::valueOf(uint32_t handle, uint16_t code) const {
  const Object& object = objects_.at(handle);
  switch (code) {
    case 0xdc01:
      return u32(STORAGE);
    case 0xdc02:
      return u16(object.isFolder ? FOLDER : JPEG);
    case 0xdc03:
      return u16(0);
    case 0xdc04:
      return u64(object.size);
    case 0xdc0b:
      return u32(object.parent);
    case 0xdc41:
      return u64(handle) + u64(STORAGE);
    case 0xdc09:
    case 0xdc4e:
      return text(DATE);
    default:
      return text(object.name);
  }
}

Bytes Phone::infoOf(uint32_t handle) const {
  const Object& object = objects_.at(handle);
  return u32(STORAGE) + valueOf(handle, 0xdc02) + u16(0) + u32(std::min<uint64_t>(object.size, ALL)) + Bytes(26, 0) +
         u32(object.parent) + u16(object.isFolder) + Bytes(8, 0) + text(object.name) + text(DATE) + text(DATE) +
         text("");
}
