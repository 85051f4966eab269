// One request while it runs on its session's thread.
#pragma once
#include "cancellation.h"
#include "mailbox.h"
#include "objects.h"

// Memory of a Node Buffer, which TypeScript keeps alive until the reply.
struct Chunk {
  uint8_t* bytes;
  uint32_t size;
};

// Each interface has a Cancel for its own calls.
template <class Interface>
auto interrupt(Interface* object) -> decltype(object->Cancel()) {
  return object->Cancel();
}

inline HRESULT interrupt(IPortableDeviceServiceMethods* methods) { return methods->Cancel(nullptr); }

inline HRESULT interrupt(IUnknown* object) {
  const auto stream = query<IPortableDeviceDataStream>(object);
  return stream ? stream->Cancel() : S_FALSE;
}

struct Call {
  Reader in;
  Writer& out;
  Chunk chunk;
  bool& lastChunkWasWhole;
  Objects& objects;
  Cancellation& cancellation;
  const std::shared_ptr<Mailbox>& mailbox;

  // Reads the handle of the object that is called, and makes the call cancellable.
  template <class Interface>
  ComPtr<Interface> target() {
    auto object = objects.get<Interface>(in.number());
    cancellation.begin([object] { interrupt(object.Get()); });
    return object;
  }
};

// Runs the method that the request names.
HRESULT dispatch(Call& call);
