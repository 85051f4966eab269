// IPortableDevice and IPortableDeviceService.
#pragma once
#include "commands.h"
#include "content.h"
#include "service-methods.h"

inline constexpr wchar_t kDevicePath[] =
    L"\\\\?\\usb#vid_0000&pid_0001#standin0001#{6ac27878-a6fa-4155-ba85-f98f491d4f33}";
inline constexpr wchar_t kServicePath[] =
    L"\\\\?\\usb#vid_0000&pid_0001#standin0001#{9ef44f80-3d64-4246-a6aa-206f328d1edc}\\s20001";

template <class Interface, const wchar_t* path, Store& (*storeOf)()>
class Connection : public Remote<Interface> {
 public:
  ~Connection() override { Close(); }

  HRESULT Open(LPCWSTR id, IPortableDeviceValues* client) override {
    if (link_ && link_->open) return kAlreadyOpen;
    link_ = nullptr;
    return request(kRead, [&] {
      require(id && _wcsicmp(id, path) == 0 && !fault("absent"), win32(ERROR_FILE_NOT_FOUND));
      const Bag& about = bagOf(client);
      const Value* quality = about.find(WPD_CLIENT_SECURITY_QUALITY_OF_SERVICE);
      if (about.text(WPD_CLIENT_NAME).empty() || !quality || quality->ulVal != SECURITY_IMPERSONATION) {
        complain("Open came without a client's name or SECURITY_IMPERSONATION");
      }
      const bool readOnly =
          about.find(WPD_CLIENT_DESIRED_ACCESS) && about.get(WPD_CLIENT_DESIRED_ACCESS, VT_UI4).ulVal == GENERIC_READ;
      require(!fault("denied") && (readOnly || !fault("read-only")), E_ACCESSDENIED);
      return link_ = std::make_shared<Link>(storeOf(), readOnly), S_OK;
    });
  }

  HRESULT Close() override { return link_ ? (link_->close(), S_OK) : S_OK; }

  HRESULT Advise(DWORD, IPortableDeviceEventCallback* callback, IPortableDeviceValues*, LPWSTR* cookie) override {
    return request(kRead | kOwnStream, [&] { return give(cookie, link_->advise(callback)); });
  }

  HRESULT Unadvise(LPCWSTR cookie) override {
    return request(kLocal, [&] { return link_->unadvise(cookie); });
  }

  // S_OK says only that the command arrived.
  HRESULT SendCommand(DWORD, IPortableDeviceValues* parameters, IPortableDeviceValues** out) override {
    if (!parameters) return E_POINTER;
    PROPERTYKEY command{};
    parameters->GetGuidValue(WPD_PROPERTY_COMMON_COMMAND_CATEGORY, &command.fmtid);
    parameters->GetUnsignedIntegerValue(WPD_PROPERTY_COMMON_COMMAND_ID, &command.pid);
    return request(same(command, kSetFaults) ? kLocal : kRead, [&] {
      Bag results;
      const HRESULT status = guard([&] { return results = answerCommand(*link_, command, bagOf(parameters)), S_OK; });
      results.set(WPD_PROPERTY_COMMON_HRESULT, Value::error(status));
      return give(out, values(results));
    });
  }

 protected:
  using Remote<Interface>::link_;
  using Remote<Interface>::request;

  template <class Class, class Part>
  HRESULT part(Part** out, const char* method = __builtin_FUNCTION()) {
    return request(
        kLocal, [&] { return give(out, make<Class>(link_)); }, method);
  }
};

struct Device : Connection<IPortableDevice, kDevicePath, Store::phone> {
  HRESULT Content(IPortableDeviceContent** out) override { return part<::Content>(out); }
  HRESULT Capabilities(IPortableDeviceCapabilities** out) override { return part<::Capabilities>(out); }
  HRESULT GetPnPDeviceID(LPWSTR* id) override { return link_ ? give(id, kDevicePath) : kNotOpen; }
};

struct Service : Connection<IPortableDeviceService, kServicePath, Store::contacts> {
  HRESULT Content(IPortableDeviceContent2** out) override { return part<::Content>(out); }
  HRESULT Capabilities(IPortableDeviceServiceCapabilities** out) override { return part<ServiceCapabilities>(out); }
  HRESULT Methods(IPortableDeviceServiceMethods** out) override { return part<::Methods>(out); }
  HRESULT GetPnPServiceID(LPWSTR* id) override { return link_ ? give(id, kServicePath) : kNotOpen; }
  HRESULT GetServiceObjectID(LPWSTR* id) override {
    return request(kRead, [&] { return give(id, Store::kServiceId); });
  }
};
