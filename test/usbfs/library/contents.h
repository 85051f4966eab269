// A file's bytes follow from its name, so that both ends can check them. ../modelled-phone.js has the same rule.
#pragma once
#include <algorithm>
#include <string_view>

#include "bytes.h"

// The next run of at most `most` bytes, which is shorter where the noise starts over.
inline std::string_view contentsAt(const std::string& name, uint64_t offset, size_t most) {
  constexpr uint32_t PERIOD = 1000003;
  static const Bytes* noise = [] {
    auto* bytes = new Bytes(PERIOD, 0);
    uint32_t state = 1;
    for (char& byte : *bytes) byte = (state = state * 1664525 + 1013904223) >> 24;
    return bytes;
  }();
  // Only the end of the name counts, since a temporary name ends as the real one does.
  uint32_t start = 0;
  for (char letter : name.substr(name.size() - std::min<size_t>(name.size(), 9)))
    start = (start * 131 + letter) % PERIOD;
  return std::string_view(*noise).substr((start + offset) % PERIOD, most);
}
