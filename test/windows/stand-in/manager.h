// IPortableDeviceManager and IPortableDeviceServiceManager. All managers share one snapshot of the devices.
#pragma once
#include "device.h"

class Manager : public Object<IPortableDeviceManager, IPortableDeviceServiceManager> {
 public:
  HRESULT RefreshDeviceList() override { return listed() = present(), S_OK; }

  HRESULT GetDevices(LPWSTR* ids, DWORD* count) override { return fill(listed() ? kDevicePath : nullptr, ids, count); }
  HRESULT GetPrivateDevices(LPWSTR* ids, DWORD* count) override { return fill(nullptr, ids, count); }

  HRESULT GetDeviceFriendlyName(LPCWSTR id, WCHAR* text, DWORD* length) override {
    return fault("no-name") ? win32(ERROR_INVALID_DATA) : copy(id, profile().friendlyName(), text, length);
  }

  HRESULT GetDeviceDescription(LPCWSTR id, WCHAR* text, DWORD* length) override {
    return copy(id, profile().model, text, length);
  }

  HRESULT GetDeviceManufacturer(LPCWSTR id, WCHAR* text, DWORD* length) override {
    return copy(id, profile().manufacturer, text, length);
  }

  HRESULT GetDeviceProperty(LPCWSTR, LPCWSTR, BYTE*, DWORD*, DWORD*) override { return win32(ERROR_FILE_NOT_FOUND); }

  HRESULT GetDeviceServices(LPCWSTR id, REFGUID category, LPWSTR* ids, DWORD* count) override {
    if (!isDevice(id)) return E_INVALIDARG;
    const bool wanted = category == SERVICE_Contacts || category == GUID_DEVINTERFACE_WPD_SERVICE;
    return fill(wanted && !fault("no-services") && !profile().isRecorded() ? kServicePath : nullptr, ids, count);
  }

  HRESULT GetDeviceForService(LPCWSTR service, LPWSTR* id) override {
    return service && _wcsicmp(service, kServicePath) == 0 ? give(id, kDevicePath) : E_INVALIDARG;
  }

 private:
  static bool present() { return !Hardware::unplugged && !fault("absent"); }
  static bool isDevice(LPCWSTR id) { return id && _wcsicmp(id, kDevicePath) == 0; }

  static std::atomic<bool>& listed() {
    static std::atomic<bool> snapshot{present()};
    return snapshot;
  }

  static HRESULT fill(const wchar_t* only, LPWSTR* ids, DWORD* count) {
    if (!count) return E_POINTER;
    if (only && ids && *count == 0) return S_FALSE;
    if (only && ids) ids[0] = handOut(only);
    return *count = only ? 1 : 0, S_OK;
  }

  static HRESULT copy(LPCWSTR id, const std::wstring& value, WCHAR* text, DWORD* length) {
    if (!isDevice(id) || !length) return E_INVALIDARG;
    const DWORD room = std::exchange(*length, value.size() + 1);
    if (text && room < *length) return win32(ERROR_INSUFFICIENT_BUFFER);
    if (text) wmemcpy(text, value.c_str(), *length);
    return S_OK;
  }
};
