// The bytes that pass between TypeScript and the shim. src/drivers/windows/shim/wire.ts has the format.
#pragma once
#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

#include "com.h"

using Bytes = std::vector<uint8_t>;

// A value's tag is its VARTYPE, or one of these.
enum Tag : VARTYPE {
  kBytes = VT_VECTOR | VT_UI1,
  kValues = 0x100,
  kKeyList,
  kVariantList,
  kValuesList,
  kKey,
};

class Reader {
 public:
  explicit Reader(const Bytes& bytes) : next_(bytes.data()), left_(bytes.size()) {}

  const uint8_t* take(size_t count) {
    if (count > left_) throw Failure{E_INVALIDARG};
    left_ -= count;
    return std::exchange(next_, next_ + count);
  }

  template <class Plain>
  Plain read() {
    Plain value;
    std::memcpy(&value, take(sizeof value), sizeof value);
    return value;
  }

  // Consumes the next tag only if it is this one.
  bool accept(VARTYPE tag) { return Reader(*this).read<VARTYPE>() == tag && take(sizeof tag); }

  Reader& expect(VARTYPE tag) {
    if (!accept(tag)) throw Failure{E_INVALIDARG};
    return *this;
  }

  uint32_t number() { return expect(VT_UI4).read<uint32_t>(); }

  std::wstring text() {
    const size_t length = read<uint32_t>();
    const uint8_t* units = take(length * sizeof(wchar_t));
    std::wstring text(length, L'\0');
    std::memcpy(text.data(), units, length * sizeof(wchar_t));
    return text;
  }

 private:
  const uint8_t* next_;
  size_t left_;
};

class Writer {
 public:
  Writer& append(const void* data, size_t count) {
    bytes_.append(static_cast<const char*>(data), count);
    return *this;
  }

  template <class Plain>
  Writer& write(const Plain& value) {
    return append(&value, sizeof value);
  }

  Writer& tag(VARTYPE tag) { return write(tag); }
  Writer& number(uint32_t value) { return tag(VT_UI4).write(value); }

  Writer& text(LPCWSTR text, VARTYPE type = VT_LPWSTR) {
    const uint32_t length = text ? wcslen(text) : 0;
    return tag(type).write(length).append(text, length * sizeof(wchar_t));
  }

  const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
};
