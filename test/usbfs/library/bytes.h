// MTP's encodings, on a little-endian machine.
#pragma once
#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

using Bytes = std::string;

template <typename Number>
Bytes bytesOf(Number value) {
  return Bytes(reinterpret_cast<const char*>(&value), sizeof value);
}
inline Bytes u8(uint8_t value) { return bytesOf(value); }
inline Bytes u16(uint16_t value) { return bytesOf(value); }
inline Bytes u32(uint32_t value) { return bytesOf(value); }
inline Bytes u64(uint64_t value) { return bytesOf(value); }

// The phone's names are ASCII.
inline Bytes text(const std::string& value) {
  if (value.empty()) return u8(0);
  Bytes bytes(2 * value.size() + 3, 0);
  bytes[0] = value.size() + 1;
  for (size_t at = 0; at < value.size(); at++) bytes[1 + 2 * at] = value[at];
  return bytes;
}

template <typename Number>
Bytes list(const std::vector<Number>& values) {
  return u32(values.size()) + Bytes(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Number));
}

template <typename Number>
Number numberAt(const Bytes& bytes, size_t at) {
  Number value = 0;
  if (at < bytes.size()) bytes.copy(reinterpret_cast<char*>(&value), sizeof value, at);
  return value;
}

inline std::string textAt(const Bytes& bytes, size_t at) {
  std::string value;
  for (int index = 0; index + 1 < numberAt<uint8_t>(bytes, at); index++) value += bytes.at(at + 1 + 2 * index);
  return value;
}
