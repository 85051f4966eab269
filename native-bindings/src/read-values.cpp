#include "values.h"

namespace {

ComPtr<IUnknown> readCollectionOf(Reader& in, VARTYPE tag);

Variant readVariant(Reader& in) {
  Variant value;
  VARTYPE type = in.read<VARTYPE>();
  if (const size_t size = numberSize(type)) {
    std::memcpy(&value.uhVal, in.take(size), size);
  } else if (type == VT_LPWSTR) {
    value.pwszVal = allocateString(in.text());
  } else if (type == VT_BSTR) {
    value.bstrVal = SysAllocString(in.text().c_str());
    if (!value.bstrVal) throw std::bad_alloc();
  } else if (type == VT_CLSID) {
    const GUID guid = in.read<GUID>();
    value.puuid = new (allocate<GUID>(1)) GUID(guid);
  } else if (type == kBytes) {
    const ULONG count = in.read<uint32_t>();
    const uint8_t* bytes = in.take(count);
    value.caub = {count, static_cast<UCHAR*>(std::memcpy(allocate<UCHAR>(count), bytes, count))};
  } else if (type != VT_EMPTY && type != VT_NULL) {
    value.punkVal = readCollectionOf(in, type).Detach();
    type = VT_UNKNOWN;
  }
  // Last, so that a failure above leaves nothing to clear.
  value.vt = type;
  return value;
}

void readItem(Reader& in, IPortableDeviceValues* values) {
  const auto key = in.read<PROPERTYKEY>();
  // How WPD stores a single key is not documented, so it is left to WPD.
  if (in.accept(kKey)) {
    check(values->SetKeyValue(key, in.read<PROPERTYKEY>()));
  } else {
    const Variant value = readVariant(in);
    check(values->SetValue(key, &value));
  }
}

void readItem(Reader& in, IPortableDeviceKeyCollection* keys) { check(keys->Add(in.read<PROPERTYKEY>())); }

void readItem(Reader& in, IPortableDevicePropVariantCollection* list) {
  const Variant value = readVariant(in);
  check(list->Add(&value));
}

void readItem(Reader& in, IPortableDeviceValuesCollection* list) {
  check(list->Add(static_cast<IPortableDeviceValues*>(readCollectionOf(in.expect(kValues), kValues).Get())));
}

template <class Collection>
ComPtr<IUnknown> readItems(Reader& in, REFCLSID type) {
  const auto collection = create<Collection>(type);
  for (auto left = in.read<uint32_t>(); left > 0; --left) readItem(in, collection.Get());
  return collection.Get();
}

ComPtr<IUnknown> readCollectionOf(Reader& in, VARTYPE tag) {
  if (tag == kValues) return readItems<IPortableDeviceValues>(in, __uuidof(PortableDeviceValues));
  if (tag == kKeyList) return readItems<IPortableDeviceKeyCollection>(in, CLSID_PortableDeviceKeyCollection);
  if (tag == kValuesList) return readItems<IPortableDeviceValuesCollection>(in, CLSID_PortableDeviceValuesCollection);
  if (tag != kVariantList) throw Failure{E_INVALIDARG};
  return readItems<IPortableDevicePropVariantCollection>(in, CLSID_PortableDevicePropVariantCollection);
}

}  // namespace

ComPtr<IUnknown> readCollection(Reader& in) {
  if (in.accept(VT_EMPTY)) return nullptr;
  return readCollectionOf(in, in.read<VARTYPE>());
}
