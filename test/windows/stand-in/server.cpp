// The in-process COM server, which stands in for PortableDeviceApi.dll and PortableDeviceTypes.dll under Wine.
#include "manager.h"

namespace {

using Maker = HRESULT (*)(REFIID, void**);

template <class Class>
HRESULT makeAs(REFIID type, void** out) {
  return make<Class>()->QueryInterface(type, out);
}

const std::pair<CLSID, Maker> kClasses[] = {
    {CLSID_PortableDeviceManager, makeAs<Manager>},
    {CLSID_PortableDevice, makeAs<Device>},
    {CLSID_PortableDeviceFTM, makeAs<Device>},
    {CLSID_PortableDeviceService, makeAs<Service>},
    {CLSID_PortableDeviceServiceFTM, makeAs<Service>},
    {__uuidof(PortableDeviceValues), makeAs<Values>},
    {CLSID_PortableDeviceKeyCollection, makeAs<KeyList>},
    {CLSID_PortableDevicePropVariantCollection, makeAs<VariantList>},
    {CLSID_PortableDeviceValuesCollection, makeAs<ValuesList>},
};

struct Factory : Object<IClassFactory> {
  const Maker maker;
  explicit Factory(Maker given) : maker(given) {}

  HRESULT CreateInstance(IUnknown* outer, REFIID type, void** out) override {
    return outer ? CLASS_E_NOAGGREGATION : guard([&] { return maker(type, out); });
  }

  HRESULT LockServer(BOOL) override { return S_OK; }
};

// Stays loaded until the process ends, which is when the report is due.
HMODULE pinnedModule() {
  HMODULE module;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCWSTR>(&kClasses), &module);
  return module;
}

}  // namespace

extern "C" {

__declspec(dllexport) HRESULT DllGetClassObject(REFCLSID wanted, REFIID type, void** out) {
  static const HRESULT started = guard([] { return pinnedModule(), startInspection(), profile(), S_OK; });
  if (FAILED(started)) return started;
  if (fault("no-wpd")) return REGDB_E_CLASSNOTREG;
  for (const auto& [id, maker] : kClasses) {
    if (id == wanted) return make<Factory>(maker)->QueryInterface(type, out);
  }
  return CLASS_E_CLASSNOTAVAILABLE;
}

__declspec(dllexport) HRESULT DllRegisterServer() {
  wchar_t path[MAX_PATH], id[39];
  const DWORD size = (GetModuleFileNameW(pinnedModule(), path, MAX_PATH) + 1) * sizeof(wchar_t);
  for (const auto& entry : kClasses) {
    StringFromGUID2(entry.first, id, ARRAYSIZE(id));
    const std::wstring key = L"CLSID\\" + std::wstring(id) + L"\\InprocServer32";
    if (RegSetKeyValueW(HKEY_CLASSES_ROOT, key.c_str(), nullptr, REG_SZ, path, size) ||
        RegSetKeyValueW(HKEY_CLASSES_ROOT, key.c_str(), L"ThreadingModel", REG_SZ, L"Both", sizeof L"Both")) {
      return E_ACCESSDENIED;
    }
  }
  return S_OK;
}

BOOL WINAPI DllMain(HINSTANCE, DWORD reason, void*) {
  if (reason == DLL_PROCESS_DETACH) writeReport();
  return TRUE;
}
}
