// PROPVARIANTs and WPD's four collections, from the wire and to it.
#pragma once
#include "wire.h"

// One of the four collections; null for VT_EMPTY.
ComPtr<IUnknown> readCollection(Reader& in);

// Each writes VT_EMPTY for a null pointer.
void writeCollection(Writer& out, IPortableDeviceValues* values, int depth = 0);
void writeCollection(Writer& out, IPortableDeviceKeyCollection* keys, int depth = 0);
void writeCollection(Writer& out, IPortableDevicePropVariantCollection* list, int depth = 0);
void writeCollection(Writer& out, IPortableDeviceValuesCollection* list, int depth = 0);

// The size of a number of this type; zero for any other type.
constexpr size_t numberSize(VARTYPE type) {
  constexpr std::pair<VARTYPE, size_t> kSizes[] = {{VT_UI4, 4}, {VT_UI8, 8},  {VT_DATE, 8}, {VT_BOOL, 2}, {VT_ERROR, 4},
                                                   {VT_I1, 1},  {VT_UI1, 1},  {VT_I2, 2},   {VT_UI2, 2},  {VT_I4, 4},
                                                   {VT_INT, 4}, {VT_UINT, 4}, {VT_I8, 8},   {VT_R4, 4},   {VT_R8, 8}};
  for (const auto& [candidate, size] : kSizes) {
    if (candidate == type) return size;
  }
  return 0;
}
