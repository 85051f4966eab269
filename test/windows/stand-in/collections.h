// WPD's three lists.
#pragma once
#include <propvarutil.h>

#include "value.h"

template <class Interface, class Item>
struct List : Object<Interface> {
  std::vector<Item> items;

  explicit List(std::vector<Item> given = {}) : items(std::move(given)) {}

  HRESULT GetCount(DWORD* count) override { return count ? (*count = items.size(), S_OK) : E_POINTER; }
  HRESULT Clear() override { return items.clear(), S_OK; }
  HRESULT RemoveAt(DWORD index) override {
    return index < items.size() ? (items.erase(items.begin() + index), S_OK) : E_INVALIDARG;
  }
};

struct KeyList : List<IPortableDeviceKeyCollection, PROPERTYKEY> {
  using List::List;

  HRESULT GetAt(DWORD index, PROPERTYKEY* key) override {
    return index < items.size() ? (*key = items[index], S_OK) : E_INVALIDARG;
  }

  HRESULT Add(REFPROPERTYKEY key) override { return contains(items, key) ? S_FALSE : (items.push_back(key), S_OK); }
};

struct VariantList : List<IPortableDevicePropVariantCollection, Value> {
  using List::List;

  HRESULT GetAt(DWORD index, PROPVARIANT* value) override {
    return index < items.size() ? PropVariantCopy(value, &items[index]) : E_INVALIDARG;
  }

  HRESULT Add(const PROPVARIANT* value) override {
    if (!value) return E_POINTER;
    if (!items.empty() && items[0].vt != value->vt) return DISP_E_TYPEMISMATCH;
    return guard([&] { return items.emplace_back(*value), S_OK; });
  }

  HRESULT GetType(VARTYPE* type) override { return *type = items.empty() ? VARTYPE{VT_EMPTY} : items[0].vt, S_OK; }

  HRESULT ChangeType(VARTYPE type) override {
    return guard([&] {
      std::vector<Value> changed(items.size());
      for (size_t at = 0; at < items.size(); ++at) check(PropVariantChangeType(&changed[at], items[at], 0, type));
      return items.swap(changed), S_OK;
    });
  }
};

struct ValuesList : List<IPortableDeviceValuesCollection, ComPtr<IPortableDeviceValues>> {
  HRESULT GetAt(DWORD index, IPortableDeviceValues** values) override {
    return index < items.size() ? give(values, items[index]) : E_INVALIDARG;
  }

  HRESULT Add(IPortableDeviceValues* values) override {
    return values ? (items.emplace_back(values), S_OK) : E_POINTER;
  }
};

inline ComPtr<KeyList> keyList(Keys keys) { return make<KeyList>(std::move(keys)); }
inline ComPtr<VariantList> list(std::vector<Value> items) { return make<VariantList>(std::move(items)); }

inline const Keys& keysOf(IPortableDeviceKeyCollection* keys) {
  require(keys, E_POINTER);
  return static_cast<KeyList*>(keys)->items;
}

inline std::vector<std::wstring> stringsOf(IPortableDevicePropVariantCollection* list) {
  require(list, E_POINTER);
  std::vector<std::wstring> strings;
  for (const Value& item : static_cast<VariantList*>(list)->items) {
    require(item.vt == VT_LPWSTR, E_INVALIDARG);
    strings.push_back(item.pwszVal);
  }
  return strings;
}
