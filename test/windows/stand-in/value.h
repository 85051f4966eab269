// A PROPVARIANT that can be copied, and a bag of them by key.
#pragma once
#include <algorithm>
#include <cstring>
#include <vector>

#include "object.h"
#include "wpd-constants.h"

struct Value : PROPVARIANT {
  Value() { PropVariantInit(this); }
  Value(const PROPVARIANT& other) : Value() { check(PropVariantCopy(this, &other)); }
  Value(const Value& other) : Value(static_cast<const PROPVARIANT&>(other)) {}
  Value(Value&& other) noexcept : PROPVARIANT(other) { PropVariantInit(&other); }
  ~Value() { PropVariantClear(this); }

  Value& operator=(Value other) {
    std::swap<PROPVARIANT>(*this, other);
    return *this;
  }

  template <class Plain>
  Value(VARTYPE type, Plain plain) : Value() {
    vt = type;
    std::memcpy(&uhVal, &plain, sizeof plain);
  }

  Value(const std::wstring& text) : Value(VT_LPWSTR, allocateString(text)) {}
  Value(const wchar_t* text) : Value(std::wstring(text)) {}
  Value(bool flag) : Value(VT_BOOL, flag ? VARIANT_TRUE : VARIANT_FALSE) {}
  Value(int number) : Value(VT_UI4, number) {}
  Value(ULONGLONG number) : Value(VT_UI8, number) {}
  Value(const GUID& guid) : Value(VT_CLSID, new (allocate<GUID>(1)) GUID(guid)) {}
  template <class Class>
  Value(ComPtr<Class> object) : Value(VT_UNKNOWN, static_cast<IUnknown*>(object.Detach())) {}

  static Value error(HRESULT code) { return {VT_ERROR, code}; }

  static Value bytes(const void* data, size_t count) {
    Value value;
    value.caub = {static_cast<ULONG>(count), static_cast<UCHAR*>(std::memcpy(allocate<UCHAR>(count), data, count))};
    value.vt = VT_VECTOR | VT_UI1;
    return value;
  }
};

inline bool same(REFPROPERTYKEY one, REFPROPERTYKEY other) { return one.pid == other.pid && one.fmtid == other.fmtid; }

using Keys = std::vector<PROPERTYKEY>;

inline bool contains(const Keys& keys, REFPROPERTYKEY key) {
  return std::any_of(keys.begin(), keys.end(), [&](auto& other) { return same(key, other); });
}

struct Bag : std::vector<std::pair<PROPERTYKEY, Value>> {
  using vector::vector;

  const Value* find(REFPROPERTYKEY key) const {
    for (const auto& [candidate, value] : *this) {
      if (same(candidate, key)) return &value;
    }
    return nullptr;
  }

  // Throws unless the key is there, with just this type.
  const Value& get(REFPROPERTYKEY key, VARTYPE type, HRESULT otherwise = E_INVALIDARG) const {
    const Value* value = find(key);
    require(value && value->vt == type, otherwise);
    return *value;
  }

  std::wstring text(REFPROPERTYKEY key) const { return find(key) ? get(key, VT_LPWSTR).pwszVal : L""; }
  GUID guid(REFPROPERTYKEY key) const { return find(key) ? *get(key, VT_CLSID).puuid : GUID{}; }

  void set(REFPROPERTYKEY key, Value value) {
    if (const Value* old = find(key)) {
      *const_cast<Value*>(old) = std::move(value);
    } else {
      emplace_back(key, std::move(value));
    }
  }

  void remove(REFPROPERTYKEY key) {
    erase(std::remove_if(begin(), end(), [&](auto& entry) { return same(entry.first, key); }), end());
  }

  Keys keys() const {
    Keys keys;
    for (const auto& entry : *this) keys.push_back(entry.first);
    return keys;
  }
};
