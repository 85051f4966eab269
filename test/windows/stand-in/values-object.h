// IPortableDeviceValues. Stricter than Windows' own: a getter never converts between types.
#pragma once
#include "collections.h"

// What SetKeyValue stores is not documented, so here it is nothing that a client could make or read itself.
struct HeldKey : Object<IUnknown> {
  PROPERTYKEY key;
  explicit HeldKey(REFPROPERTYKEY given) : key(given) {}
};

class Values : public Object<IPortableDeviceValues> {
 public:
  Bag bag;

  explicit Values(Bag given = {}) : bag(std::move(given)) {}

  HRESULT GetCount(DWORD* count) override { return count ? (*count = bag.size(), S_OK) : E_POINTER; }
  HRESULT RemoveValue(REFPROPERTYKEY key) override { return bag.remove(key), S_OK; }
  HRESULT Clear() override { return bag.clear(), S_OK; }

  HRESULT GetAt(DWORD index, PROPERTYKEY* key, PROPVARIANT* value) override {
    if (index >= bag.size()) return E_INVALIDARG;
    if (key) *key = bag[index].first;
    return value ? PropVariantCopy(value, &bag[index].second) : S_OK;
  }

  HRESULT SetValue(REFPROPERTYKEY key, const PROPVARIANT* value) override {
    if (!value) return E_POINTER;
    if (value->vt == (VT_VECTOR | VT_UI1) && value->caub.cElems == 0) return E_INVALIDARG;
    return guard([&] { return put(key, *value); });
  }

  HRESULT GetValue(REFPROPERTYKEY key, PROPVARIANT* out) override {
    return bag.find(key) ? PropVariantCopy(out, bag.find(key)) : kNotFound;
  }

  HRESULT SetStringValue(REFPROPERTYKEY key, LPCWSTR value) override { return value ? put(key, value) : E_POINTER; }
  HRESULT GetStringValue(REFPROPERTYKEY key, LPWSTR* out) override {
    return guard([&] { return give(out, typed(key, VT_LPWSTR).pwszVal); });
  }

  HRESULT SetBoolValue(REFPROPERTYKEY key, BOOL value) override { return put(key, value != FALSE); }
  HRESULT GetBoolValue(REFPROPERTYKEY key, BOOL* out) override {
    return guard([&] { return *out = typed(key, VT_BOOL).boolVal != VARIANT_FALSE, S_OK; });
  }

  HRESULT SetGuidValue(REFPROPERTYKEY key, REFGUID value) override { return put(key, value); }
  HRESULT GetGuidValue(REFPROPERTYKEY key, GUID* out) override {
    return guard([&] { return *out = *typed(key, VT_CLSID).puuid, S_OK; });
  }

  HRESULT SetKeyValue(REFPROPERTYKEY key, REFPROPERTYKEY value) override { return put(key, make<HeldKey>(value)); }
  HRESULT GetKeyValue(REFPROPERTYKEY key, PROPERTYKEY* out) override {
    return guard([&] {
      const auto* stored = dynamic_cast<HeldKey*>(typed(key, VT_UNKNOWN).punkVal);
      return stored ? (*out = stored->key, S_OK) : DISP_E_TYPEMISMATCH;
    });
  }

  HRESULT SetBufferValue(REFPROPERTYKEY key, BYTE* value, DWORD count) override {
    return value && count > 0 ? put(key, Value::bytes(value, count)) : E_INVALIDARG;
  }
  HRESULT GetBufferValue(REFPROPERTYKEY key, BYTE** out, DWORD* count) override {
    return guard([&] {
      const CAUB& bytes = typed(key, VT_VECTOR | VT_UI1).caub;
      *out = static_cast<BYTE*>(std::memcpy(allocate<BYTE>(bytes.cElems), bytes.pElems, bytes.cElems));
      return *count = bytes.cElems, S_OK;
    });
  }

  HRESULT SetUnsignedIntegerValue(REFPROPERTYKEY key, ULONG value) override { return put(key, {VT_UI4, value}); }
  HRESULT GetUnsignedIntegerValue(REFPROPERTYKEY key, ULONG* out) override { return number(key, VT_UI4, out); }
  HRESULT SetSignedIntegerValue(REFPROPERTYKEY key, LONG value) override { return put(key, {VT_I4, value}); }
  HRESULT GetSignedIntegerValue(REFPROPERTYKEY key, LONG* out) override { return number(key, VT_I4, out); }
  HRESULT SetUnsignedLargeIntegerValue(REFPROPERTYKEY key, ULONGLONG value) override {
    return put(key, {VT_UI8, value});
  }
  HRESULT GetUnsignedLargeIntegerValue(REFPROPERTYKEY key, ULONGLONG* out) override { return number(key, VT_UI8, out); }
  HRESULT SetSignedLargeIntegerValue(REFPROPERTYKEY key, LONGLONG value) override { return put(key, {VT_I8, value}); }
  HRESULT GetSignedLargeIntegerValue(REFPROPERTYKEY key, LONGLONG* out) override { return number(key, VT_I8, out); }
  HRESULT SetFloatValue(REFPROPERTYKEY key, FLOAT value) override { return put(key, {VT_R4, value}); }
  HRESULT GetFloatValue(REFPROPERTYKEY key, FLOAT* out) override { return number(key, VT_R4, out); }
  HRESULT SetErrorValue(REFPROPERTYKEY key, HRESULT value) override { return put(key, {VT_ERROR, value}); }
  HRESULT GetErrorValue(REFPROPERTYKEY key, HRESULT* out) override { return number(key, VT_ERROR, out); }
  HRESULT SetIUnknownValue(REFPROPERTYKEY key, IUnknown* value) override { return hold(key, value); }
  HRESULT GetIUnknownValue(REFPROPERTYKEY key, IUnknown** out) override { return held(key, out); }
  HRESULT SetIPortableDeviceValuesValue(REFPROPERTYKEY key, IPortableDeviceValues* value) override {
    return hold(key, value);
  }
  HRESULT GetIPortableDeviceValuesValue(REFPROPERTYKEY key, IPortableDeviceValues** out) override {
    return held(key, out);
  }
  HRESULT SetIPortableDevicePropVariantCollectionValue(REFPROPERTYKEY key,
                                                       IPortableDevicePropVariantCollection* value) override {
    return hold(key, value);
  }
  HRESULT GetIPortableDevicePropVariantCollectionValue(REFPROPERTYKEY key,
                                                       IPortableDevicePropVariantCollection** out) override {
    return held(key, out);
  }
  HRESULT SetIPortableDeviceKeyCollectionValue(REFPROPERTYKEY key, IPortableDeviceKeyCollection* value) override {
    return hold(key, value);
  }
  HRESULT GetIPortableDeviceKeyCollectionValue(REFPROPERTYKEY key, IPortableDeviceKeyCollection** out) override {
    return held(key, out);
  }
  HRESULT SetIPortableDeviceValuesCollectionValue(REFPROPERTYKEY key, IPortableDeviceValuesCollection* value) override {
    return hold(key, value);
  }
  HRESULT GetIPortableDeviceValuesCollectionValue(REFPROPERTYKEY key, IPortableDeviceValuesCollection** out) override {
    return held(key, out);
  }

  HRESULT CopyValuesFromPropertyStore(IPropertyStore* store) override {
    return guard([&] {
      DWORD count = 0;
      check(store->GetCount(&count));
      for (DWORD index = 0; index < count; ++index) {
        PROPERTYKEY key;
        Value value;
        check(store->GetAt(index, &key));
        check(store->GetValue(key, &value));
        bag.set(key, value);
      }
      return S_OK;
    });
  }

  HRESULT CopyValuesToPropertyStore(IPropertyStore* store) override {
    return guard([&] {
      for (const auto& [key, value] : bag) check(store->SetValue(key, value));
      return S_OK;
    });
  }

 private:
  HRESULT put(REFPROPERTYKEY key, Value value) { return bag.set(key, std::move(value)), S_OK; }
  HRESULT hold(REFPROPERTYKEY key, IUnknown* object) { return object ? put(key, ComPtr<IUnknown>(object)) : E_POINTER; }

  const Value& typed(REFPROPERTYKEY key, VARTYPE type) const {
    return bag.get(key, type, bag.find(key) ? DISP_E_TYPEMISMATCH : kNotFound);
  }

  template <class Plain>
  HRESULT number(REFPROPERTYKEY key, VARTYPE type, Plain* out) {
    return guard([&] { return std::memcpy(out, &typed(key, type).uhVal, sizeof *out), S_OK; });
  }

  template <class Interface>
  HRESULT held(REFPROPERTYKEY key, Interface** out) {
    return guard([&] { return typed(key, VT_UNKNOWN).punkVal->QueryInterface(IID_PPV_ARGS(out)); });
  }
};

inline ComPtr<Values> values(Bag bag) { return make<Values>(std::move(bag)); }

inline const Bag& bagOf(IPortableDeviceValues* values) {
  require(values, E_POINTER);
  return static_cast<Values*>(values)->bag;
}

inline ComPtr<ValuesList> valuesList(std::vector<Bag> bags) {
  auto list = make<ValuesList>();
  for (Bag& bag : bags) list->Add(values(std::move(bag)).Get());
  return list;
}
