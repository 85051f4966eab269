// WPD calls these on its own threads, perhaps after the device is closed. So they touch nothing but the mailbox.
#pragma once
#include <atomic>

#include "mailbox.h"
#include "values.h"

template <class Interface>
class Callback : public Interface {
 public:
  Callback(std::shared_ptr<Mailbox> mailbox, uint32_t handle) : mailbox_(std::move(mailbox)), handle_(handle) {}
  virtual ~Callback() = default;

  STDMETHODIMP QueryInterface(REFIID type, void** object) override {
    if (!object) return E_POINTER;
    *object = type == __uuidof(IUnknown) || type == __uuidof(Interface) ? static_cast<Interface*>(this) : nullptr;
    if (!*object) return E_NOINTERFACE;
    AddRef();
    return S_OK;
  }

  STDMETHODIMP_(ULONG) AddRef() override { return ++references_; }

  STDMETHODIMP_(ULONG) Release() override {
    const ULONG left = --references_;
    if (left == 0) delete this;
    return left;
  }

 protected:
  // If the collection cannot be read, that failure is posted in its place: someone may be waiting.
  template <class... Collection>
  HRESULT post(HRESULT status, Collection*... collection) noexcept {
    const HRESULT posted = guard([&] {
      Writer body;
      (writeCollection(body, collection), ...);
      return mailbox_->post(handle_, status, body), S_OK;
    });
    return SUCCEEDED(posted) ? posted : guard([&] { return mailbox_->post(handle_, posted), posted; });
  }

 private:
  std::atomic<ULONG> references_{0};
  const std::shared_ptr<Mailbox> mailbox_;
  const uint32_t handle_;
};

struct EventCallback final : Callback<IPortableDeviceEventCallback> {
  using Callback::Callback;
  STDMETHODIMP OnEvent(IPortableDeviceValues* parameters) override { return post(S_OK, parameters); }
};

struct MethodCallback final : Callback<IPortableDeviceServiceMethodCallback> {
  using Callback::Callback;
  STDMETHODIMP OnComplete(HRESULT status, IPortableDeviceValues* results) override { return post(status, results); }
};

// The end is the message with no value.
struct BulkCallback final : Callback<IPortableDevicePropertiesBulkCallback> {
  using Callback::Callback;
  STDMETHODIMP OnStart(REFGUID) override { return S_OK; }
  STDMETHODIMP OnProgress(REFGUID, IPortableDeviceValuesCollection* results) override { return post(S_OK, results); }
  STDMETHODIMP OnEnd(REFGUID, HRESULT status) override { return post(status); }
};
