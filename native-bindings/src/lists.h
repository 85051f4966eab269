// The methods that fill an array of the caller's.
#pragma once
#include <algorithm>

#include "arguments.h"

inline void writeStrings(Writer& out, const std::vector<TaskString>& strings, size_t count) {
  count = std::min(count, strings.size());
  out.tag(kVariantList).write(static_cast<uint32_t>(count));
  for (size_t index = 0; index < count; ++index) out.text(strings[index].text);
}

// Asks for the count, then for the ids. S_FALSE means that one more arrived in between.
template <class Fill>
HRESULT listIds(Call& call, Fill fill) {
  for (int triesLeft = 3;; --triesLeft) {
    DWORD count = 0;
    check(fill(nullptr, &count));
    std::vector<TaskString> ids(count);
    if (count > 0 && check(fill(&ids[0].text, &count)) == S_FALSE && triesLeft > 0) continue;
    writeStrings(call.out, ids, count);
    return S_OK;
  }
}

inline HRESULT getDevices(Call& call) {
  const auto manager = call.target<IPortableDeviceManager>();
  return listIds(call, [&](LPWSTR* ids, DWORD* count) { return manager->GetDevices(ids, count); });
}

inline HRESULT getDeviceServices(Call& call) {
  const auto manager = call.target<IPortableDeviceServiceManager>();
  Argument<LPCWSTR> device(call);
  Argument<REFGUID> category(call);
  return listIds(call, [&](LPWSTR* ids, DWORD* count) {
    return manager->GetDeviceServices(device.pass(), category.pass(), ids, count);
  });
}

template <auto method>
HRESULT getDeviceText(Call& call) {
  const auto manager = call.target<IPortableDeviceManager>();
  Argument<LPCWSTR> device(call);
  DWORD length = 0;
  check((manager.Get()->*method)(device.pass(), nullptr, &length));
  std::wstring text(length, L'\0');
  if (length > 0) check((manager.Get()->*method)(device.pass(), text.data(), &length));
  call.out.text(text.c_str());
  return S_OK;
}

inline HRESULT nextObjectIds(Call& call) {
  const auto enumerator = call.target<IEnumPortableDeviceObjectIDs>();
  std::vector<TaskString> ids(call.in.number());
  if (ids.empty()) return E_INVALIDARG;
  ULONG fetched = 0;
  const HRESULT result = check(enumerator->Next(ids.size(), &ids[0].text, &fetched));
  writeStrings(call.out, ids, fetched);
  return result;
}
