// IUnknown for every class of the stand-in, with a count of the objects that are alive.
#pragma once
#include "inspection.h"

template <class First, class... Others>
class Object : public First, public Others... {
 public:
  Object() { ++liveObjects; }
  virtual ~Object() { --liveObjects; }

  HRESULT QueryInterface(REFIID type, void** found) override {
    if (!found) return E_POINTER;
    *found =
        type == __uuidof(IUnknown) || type == __uuidof(First) || inherits(type) ? static_cast<First*>(this) : nullptr;
    ((type == __uuidof(Others) && (*found = static_cast<Others*>(this))), ...);
    if (!*found) return E_NOINTERFACE;
    AddRef();
    return S_OK;
  }

  ULONG AddRef() override { return ++references_; }

  ULONG Release() override {
    const ULONG left = --references_;
    if (left == 0) delete this;
    return left;
  }

 protected:
  // Whether the first interface derives from this one.
  virtual bool inherits(REFIID) { return false; }

 private:
  std::atomic<ULONG> references_{0};
};

template <class Class, class... Arguments>
ComPtr<Class> make(Arguments&&... arguments) {
  return ComPtr<Class>(new Class(std::forward<Arguments>(arguments)...));
}

template <class Interface, class Class>
HRESULT give(Interface** out, ComPtr<Class> object, HRESULT result = S_OK) {
  if (!out) return E_POINTER;
  *out = object.Detach();
  return result;
}

inline HRESULT give(LPWSTR* out, const std::wstring& text) {
  if (!out) return E_POINTER;
  *out = handOut(text);
  return S_OK;
}

inline void require(bool condition, HRESULT otherwise) {
  if (!condition) throw Failure{otherwise};
}

constexpr HRESULT win32(DWORD code) { return static_cast<HRESULT>(0x80070000 | code); }
constexpr HRESULT kNotFound = win32(ERROR_NOT_FOUND);
constexpr HRESULT kCancelled = win32(ERROR_CANCELLED);
