// For each type of parameter that WPD's methods have: how it is read from a request, passed, and reported back.
// A request holds one value for each parameter, in order, and the reply one for each output that was asked for.
#pragma once
#include <type_traits>

#include "call.h"
#include "callbacks.h"

template <class Type, class... Candidates>
constexpr bool kIsOneOf = (std::is_same_v<Type, Candidates> || ...);

template <class Type>
constexpr bool kIsCollection = kIsOneOf<Type, IPortableDeviceValues, IPortableDeviceKeyCollection,
                                        IPortableDevicePropVariantCollection, IPortableDeviceValuesCollection>;

template <class Type, class = void>
struct Argument;

struct Input {
  void report(Call&) {}
};

template <class Plain, VARTYPE tag>
struct PlainInput : Input {
  Plain value;
  explicit PlainInput(Call& call) : value(call.in.expect(tag).read<Plain>()) {}
  const Plain& pass() { return value; }
};

template <>
struct Argument<DWORD> : PlainInput<DWORD, VT_UI4> {
  using PlainInput::PlainInput;
};

template <>
struct Argument<LARGE_INTEGER> : PlainInput<LARGE_INTEGER, VT_I8> {
  using PlainInput::PlainInput;
};

template <>
struct Argument<REFGUID> : PlainInput<GUID, VT_CLSID> {
  using PlainInput::PlainInput;
};

template <>
struct Argument<REFPROPERTYKEY> : PlainInput<PROPERTYKEY, kKey> {
  using PlainInput::PlainInput;
};

template <>
struct Argument<LPCWSTR> : Input {
  std::wstring text;
  explicit Argument(Call& call) : text(call.in.expect(VT_LPWSTR).text()) {}
  LPCWSTR pass() { return text.c_str(); }
};

template <class Collection>
struct Argument<Collection*, std::enable_if_t<kIsCollection<Collection>>> : Input {
  ComPtr<Collection> collection;
  explicit Argument(Call& call) {
    const auto given = readCollection(call.in);
    collection = query<Collection>(given.Get());
    if (given && !collection) throw Failure{E_INVALIDARG};
  }
  Collection* pass() { return collection.Get(); }
};

// A callback is made at the first mention of its handle, and its messages carry that handle.
template <class Interface, class Implementation>
struct CallbackInput : Input {
  ComPtr<Interface> callback;
  explicit CallbackInput(Call& call) {
    const uint32_t handle = call.in.number();
    if (call.objects.has(handle)) {
      callback = call.objects.get<Interface>(handle);
    } else {
      callback = new Implementation(call.mailbox, handle);
      call.objects.keep(handle, callback.Get());
    }
  }
  Interface* pass() { return callback.Get(); }
};

template <>
struct Argument<IPortableDeviceEventCallback*> : CallbackInput<IPortableDeviceEventCallback, EventCallback> {
  using CallbackInput::CallbackInput;
};

template <>
struct Argument<IPortableDeviceServiceMethodCallback*>
    : CallbackInput<IPortableDeviceServiceMethodCallback, MethodCallback> {
  using CallbackInput::CallbackInput;
};

template <>
struct Argument<IPortableDevicePropertiesBulkCallback*>
    : CallbackInput<IPortableDevicePropertiesBulkCallback, BulkCallback> {
  using CallbackInput::CallbackInput;
};

// VT_NULL in the request asks for an output; VT_EMPTY passes a null pointer.
struct Output {
  bool wanted;
  explicit Output(Call& call) : wanted(call.in.accept(VT_NULL)) {
    if (!wanted) call.in.expect(VT_EMPTY);
  }
};

template <class Plain, VARTYPE tag>
struct PlainOutput : Output {
  Plain value{};
  using Output::Output;
  Plain* pass() { return wanted ? &value : nullptr; }
  void report(Call& call) {
    if (wanted) call.out.tag(tag).write(value);
  }
};

template <>
struct Argument<DWORD*> : PlainOutput<DWORD, VT_UI4> {
  using PlainOutput::PlainOutput;
};

template <>
struct Argument<ULARGE_INTEGER*> : PlainOutput<ULARGE_INTEGER, VT_UI8> {
  using PlainOutput::PlainOutput;
};

template <>
struct Argument<GUID*> : PlainOutput<GUID, VT_CLSID> {
  using PlainOutput::PlainOutput;
};

template <>
struct Argument<LPWSTR*> : Output {
  TaskString string;
  using Output::Output;
  LPWSTR* pass() { return wanted ? &string.text : nullptr; }
  void report(Call& call) {
    if (wanted) call.out.text(string.text);
  }
};

template <class Collection>
struct Argument<Collection**, std::enable_if_t<kIsCollection<Collection>>> : Output {
  ComPtr<Collection> collection;
  using Output::Output;
  Collection** pass() { return wanted ? collection.GetAddressOf() : nullptr; }
  void report(Call& call) {
    if (wanted) writeCollection(call.out, collection.Get());
  }
};

// Any other interface stays in the session, under the handle that the request gives.
template <class Interface>
struct Argument<Interface**, std::enable_if_t<std::is_base_of_v<IUnknown, Interface> && !kIsCollection<Interface>>> {
  uint32_t handle;
  ComPtr<Interface> object;
  explicit Argument(Call& call) : handle(call.in.number()) {}
  Interface** pass() { return object.GetAddressOf(); }
  void report(Call& call) { call.objects.keep(handle, object.Get()); }
};
