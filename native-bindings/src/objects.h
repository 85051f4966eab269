// The COM objects of one session, by the handles that TypeScript chose for them.
#pragma once
#include <map>

#include "com.h"

class Objects {
 public:
  Objects() = default;
  Objects(const Objects&) = delete;

  // Handles rise, so children go before their parents.
  ~Objects() {
    while (!held_.empty()) held_.erase(std::prev(held_.end()));
  }

  template <class Interface>
  void keep(uint32_t handle, Interface* object) {
    if (object) held_[handle] = {object, __uuidof(Interface)};
  }

  void keep(uint32_t handle, IPortableDeviceContent2* content) { keep<IPortableDeviceContent>(handle, content); }

  bool has(uint32_t handle) const { return held_.count(handle) > 0; }
  void release(uint32_t handle) { held_.erase(handle); }

  template <class Interface>
  ComPtr<Interface> get(uint32_t handle) const {
    const auto found = held_.find(handle);
    if (found == held_.end()) throw Failure{E_HANDLE};
    IUnknown* object = found->second.object.Get();
    if (found->second.type == __uuidof(Interface)) return static_cast<Interface*>(object);
    auto other = query<Interface>(object);
    if (!other) throw Failure{E_NOINTERFACE};
    return other;
  }

 private:
  struct Held {
    ComPtr<IUnknown> object;
    IID type;
  };

  std::map<uint32_t, Held> held_;
};
