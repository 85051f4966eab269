// IPortableDeviceServiceCapabilities for the Contacts service.
#pragma once
#include <array>

#include "capabilities.h"

// AddUp(Step, Total) adds Step to Total, and returns the number of contacts.
constexpr GUID kAddUp{0x57A4D100, 0x0002, 0x4000, {0x80, 0, 0, 0, 0, 0, 0, 0}};
constexpr PROPERTYKEY kCount{kAddUp, 2}, kStep{kAddUp, 3}, kTotal{kAddUp, 4};

class ServiceCapabilities : public Remote<IPortableDeviceServiceCapabilities> {
 public:
  using Remote::Remote;
  using List = IPortableDevicePropVariantCollection;

  HRESULT GetSupportedMethods(List** out) override {
    return request(kRead, [&] { return give(out, list({METHOD_SyncSvc_BeginSync, METHOD_SyncSvc_EndSync, kAddUp})); });
  }

  HRESULT GetSupportedMethodsByFormat(REFGUID format, List** out) override {
    return request(kRead, [&] { return give(out, format == FORMAT_AbstractContact ? list({kAddUp}) : list({})); });
  }

  HRESULT GetMethodAttributes(REFGUID method, IPortableDeviceValues** out) override {
    return request(kRead, [&] {
      if (method == kAddUp) {
        // Not in the order in which they must be set.
        return give(out, values({{WPD_METHOD_ATTRIBUTE_NAME, L"AddUp"},
                                 {WPD_METHOD_ATTRIBUTE_ASSOCIATED_FORMAT, FORMAT_AbstractContact},
                                 {WPD_METHOD_ATTRIBUTE_PARAMETERS, keyList({kTotal, kCount, kStep})}}));
      }
      require(method == METHOD_SyncSvc_BeginSync || method == METHOD_SyncSvc_EndSync, E_INVALIDARG);
      return give(out,
                  values({{WPD_METHOD_ATTRIBUTE_NAME, method == METHOD_SyncSvc_EndSync ? L"EndSync" : L"BeginSync"},
                          {WPD_METHOD_ATTRIBUTE_ACCESS, 3}}));
    });
  }

  HRESULT GetMethodParameterAttributes(REFGUID method, REFPROPERTYKEY key, IPortableDeviceValues** out) override {
    return request(kRead, [&] {
      require(method == kAddUp && contains({kCount, kStep, kTotal}, key), E_INVALIDARG);
      const int order = key.pid - kCount.pid;
      return give(out,
                  parameter(std::array{L"Count", L"Step", L"Total"}[order], order, std::array{0, 1, 3}[order], VT_UI4));
    });
  }

  HRESULT GetSupportedFormats(List** out) override {
    return request(kRead, [&] { return give(out, list({FORMAT_AbstractContact, FORMAT_VCard2Contact})); });
  }

  HRESULT GetFormatAttributes(REFGUID format, IPortableDeviceValues** out) override {
    return request(kRead, [&] {
      return give(
          out,
          values({{WPD_FORMAT_ATTRIBUTE_NAME, format == FORMAT_AbstractContact ? L"AbstractContact" : L"VCard2"}}));
    });
  }

  HRESULT GetSupportedFormatProperties(REFGUID, IPortableDeviceKeyCollection** out) override {
    return request(kRead, [&] {
      Keys keys{WPD_OBJECT_ID,     WPD_OBJECT_PARENT_ID,    WPD_OBJECT_PERSISTENT_UNIQUE_ID,
                WPD_OBJECT_FORMAT, WPD_OBJECT_CONTENT_TYPE, WPD_OBJECT_CAN_DELETE,
                WPD_OBJECT_NAME};
      for (const auto& key : contactKeys()) {
        if (!contains(keys, key)) keys.push_back(key);
      }
      return give(out, keyList(keys));
    });
  }

  HRESULT GetFormatPropertyAttributes(REFGUID, REFPROPERTYKEY key, IPortableDeviceValues** out) override {
    return request(kRead, [&] { return give(out, values(contactAttributes(key))); });
  }

  HRESULT GetSupportedEvents(List** out) override {
    return request(kRead, [&] { return give(out, objectEvents()); });
  }

  HRESULT GetEventAttributes(REFGUID event, IPortableDeviceValues** out) override {
    return request(kRead, [&] {
      const auto* name = event == WPD_EVENT_OBJECT_ADDED     ? L"ObjectAdded"
                         : event == WPD_EVENT_OBJECT_REMOVED ? L"ObjectRemoved"
                                                             : L"ObjectUpdated";
      return give(out, values({{WPD_EVENT_ATTRIBUTE_NAME, name},
                               {WPD_EVENT_ATTRIBUTE_OPTIONS, eventOptions()},
                               {WPD_EVENT_ATTRIBUTE_PARAMETERS, keyList({WPD_OBJECT_PERSISTENT_UNIQUE_ID})}}));
    });
  }

  HRESULT GetEventParameterAttributes(REFGUID, REFPROPERTYKEY, IPortableDeviceValues** out) override {
    return request(kRead, [&] { return give(out, parameter(L"PersistentId", 0, 2, VT_LPWSTR)); });
  }

  HRESULT GetInheritedServices(DWORD inheritance, List** out) override {
    return request(kRead, [&] { return inheritance == 0 ? give(out, list({SERVICE_FullEnumSync})) : E_INVALIDARG; });
  }

  HRESULT GetFormatRenderingProfiles(REFGUID, IPortableDeviceValuesCollection** out) override {
    return request(kRead, [&] { return give(out, valuesList({})); });
  }

  HRESULT GetSupportedCommands(IPortableDeviceKeyCollection** out) override {
    return request(kRead, [&] {
      const auto all = contentCommandsAnd(
          {WPD_CATEGORY_SERVICE_COMMON, WPD_CATEGORY_SERVICE_CAPABILITIES, WPD_CATEGORY_SERVICE_METHODS});
      Keys commands;
      for (const auto& command : keysOf(all.Get())) {
        if (serviceOffers(command)) commands.push_back(command);
      }
      return give(out, keyList(commands));
    });
  }

  HRESULT GetCommandOptions(REFPROPERTYKEY command, IPortableDeviceValues** out) override {
    return request(kRead, [&] { return give(out, commandOptions(command)); });
  }

 private:
  static ComPtr<Values> parameter(const wchar_t* name, int order, int usage, int type) {
    return values({{WPD_PARAMETER_ATTRIBUTE_NAME, name},
                   {WPD_PARAMETER_ATTRIBUTE_ORDER, order},
                   {WPD_PARAMETER_ATTRIBUTE_USAGE, usage},
                   {WPD_PARAMETER_ATTRIBUTE_FORM, 0},
                   {WPD_PARAMETER_ATTRIBUTE_VARTYPE, type}});
  }
};
