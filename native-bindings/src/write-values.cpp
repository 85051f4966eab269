#include "values.h"

namespace {

// A collection can be made to hold itself.
constexpr int kMaxDepth = 16;

template <class Collection>
bool writeIfItIs(Writer& out, IUnknown* object, int depth) {
  const auto collection = query<Collection>(object);
  if (collection) writeCollection(out, collection.Get(), depth + 1);
  return collection.Get() != nullptr;
}

// False, with nothing written, for a type that the wire lacks.
bool writeVariant(Writer& out, const PROPVARIANT& value, int depth) {
  if (const size_t size = numberSize(value.vt)) {
    out.tag(value.vt).append(&value.uhVal, size);
  } else if (value.vt == VT_LPWSTR || value.vt == VT_BSTR) {
    out.text(value.pwszVal, value.vt);
  } else if (value.vt == VT_CLSID) {
    out.tag(VT_CLSID).write(value.puuid ? *value.puuid : GUID{});
  } else if (value.vt == kBytes) {
    const uint32_t count = value.caub.pElems ? value.caub.cElems : 0;
    out.tag(kBytes).write(count).append(value.caub.pElems, count);
  } else if (value.vt == VT_EMPTY || value.vt == VT_NULL) {
    out.tag(value.vt);
  } else {
    return value.vt == VT_UNKNOWN && depth < kMaxDepth &&
           (writeIfItIs<IPortableDeviceValues>(out, value.punkVal, depth) ||
            writeIfItIs<IPortableDevicePropVariantCollection>(out, value.punkVal, depth) ||
            writeIfItIs<IPortableDeviceKeyCollection>(out, value.punkVal, depth) ||
            writeIfItIs<IPortableDeviceValuesCollection>(out, value.punkVal, depth));
  }
  return true;
}

// One odd value must not cost the caller all the others.
void writeUnknownType(Writer& out) { out.tag(VT_ERROR).write(DISP_E_BADVARTYPE); }

template <class Collection>
DWORD writeCount(Writer& out, Tag tag, Collection* collection) {
  DWORD count = 0;
  if (collection) {
    check(collection->GetCount(&count));
    out.tag(tag).write(count);
  } else {
    out.tag(VT_EMPTY);
  }
  return count;
}

}  // namespace

void writeCollection(Writer& out, IPortableDeviceValues* values, int depth) {
  for (DWORD index = 0, count = writeCount(out, kValues, values); index < count; ++index) {
    PROPERTYKEY key{}, held{};
    Variant value;
    check(values->GetAt(index, &key, &value));
    if (writeVariant(out.write(key), value, depth)) continue;
    if (value.vt == VT_UNKNOWN && SUCCEEDED(values->GetKeyValue(key, &held))) {
      out.tag(kKeyList).write(uint32_t{1}).write(held);
    } else {
      writeUnknownType(out);
    }
  }
}

void writeCollection(Writer& out, IPortableDeviceKeyCollection* keys, int) {
  for (DWORD index = 0, count = writeCount(out, kKeyList, keys); index < count; ++index) {
    PROPERTYKEY key{};
    check(keys->GetAt(index, &key));
    out.write(key);
  }
}

void writeCollection(Writer& out, IPortableDevicePropVariantCollection* list, int depth) {
  for (DWORD index = 0, count = writeCount(out, kVariantList, list); index < count; ++index) {
    Variant value;
    check(list->GetAt(index, &value));
    if (!writeVariant(out, value, depth)) writeUnknownType(out);
  }
}

void writeCollection(Writer& out, IPortableDeviceValuesCollection* list, int depth) {
  for (DWORD index = 0, count = writeCount(out, kValuesList, list); index < count; ++index) {
    ComPtr<IPortableDeviceValues> values;
    check(list->GetAt(index, values.GetAddressOf()));
    writeCollection(out, values.Get(), depth + 1);
  }
}
