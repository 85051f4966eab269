// Owners for what COM allocates, and the one exception that the shim throws.
#pragma once
#include <portabledeviceapi.h>
#include <wrl/client.h>

#include <memory>
#include <new>
#include <string>
#include <utility>

using Microsoft::WRL::ComPtr;

struct Failure {
  HRESULT code;
};

inline HRESULT check(HRESULT result) {
  if (FAILED(result)) throw Failure{result};
  return result;
}

// Stands wherever code that is not ours calls in: no exception may pass it.
template <class Work>
HRESULT guard(Work&& work) noexcept {
  try {
    return work();
  } catch (const Failure& failure) {
    return failure.code;
  } catch (const std::bad_alloc&) {
    return E_OUTOFMEMORY;
  } catch (...) {
    return E_UNEXPECTED;
  }
}

template <class Interface>
ComPtr<Interface> create(REFCLSID type) {
  ComPtr<Interface> object;
  check(CoCreateInstance(type, nullptr, CLSCTX_INPROC_SERVER, IID_PPV_ARGS(object.GetAddressOf())));
  return object;
}

// Null if the object lacks the interface.
template <class Interface>
ComPtr<Interface> query(IUnknown* object) {
  ComPtr<Interface> found;
  if (object) object->QueryInterface(IID_PPV_ARGS(found.GetAddressOf()));
  return found;
}

template <class Item>
Item* allocate(size_t count) {
  void* memory = CoTaskMemAlloc(count * sizeof(Item));
  if (!memory) throw std::bad_alloc();
  return static_cast<Item*>(memory);
}

inline LPWSTR allocateString(const std::wstring& text) {
  return wmemcpy(allocate<WCHAR>(text.size() + 1), text.c_str(), text.size() + 1);
}

// Has the layout of one LPWSTR, so that an array of them can be filled by COM.
struct TaskString {
  LPWSTR text = nullptr;

  TaskString() = default;
  TaskString(TaskString&& other) noexcept : text(std::exchange(other.text, nullptr)) {}
  ~TaskString() { CoTaskMemFree(text); }
};
static_assert(sizeof(TaskString) == sizeof(LPWSTR));

struct Variant : PROPVARIANT {
  Variant() { PropVariantInit(this); }
  Variant(Variant&& other) noexcept : PROPVARIANT(other) { PropVariantInit(&other); }
  ~Variant() { PropVariantClear(this); }
};

// Keeps this thread in the multithreaded apartment.
struct Apartment {
  const HRESULT status = CoInitializeEx(nullptr, COINIT_MULTITHREADED);

  Apartment() = default;
  Apartment(const Apartment&) = delete;
  ~Apartment() {
    if (SUCCEEDED(status)) CoUninitialize();
  }
};
