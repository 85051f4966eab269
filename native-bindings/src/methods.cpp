// The COM methods that TypeScript can call, by name. To add one, add its row.
#include <tuple>

#include "lists.h"
#include "streams.h"

namespace {

template <class Interface, class... Parameters>
HRESULT callMethod(Call& call, HRESULT (STDMETHODCALLTYPE Interface::*method)(Parameters...)) {
  const auto object = call.target<Interface>();
  // Braces read the arguments from left to right.
  std::tuple<Argument<Parameters>...> arguments{Argument<Parameters>(call)...};
  return std::apply(
      [&](auto&... argument) {
        const HRESULT result = (object.Get()->*method)(argument.pass()...);
        (argument.report(call), ...);
        return result;
      },
      arguments);
}

template <auto method>
HRESULT direct(Call& call) {
  return callMethod(call, method);
}

template <class Interface, const CLSID& type>
HRESULT construct(Call& call) {
  call.objects.keep(call.in.number(), create<Interface>(type).Get());
  return S_OK;
}

HRESULT queryBulk(Call& call) {
  const auto bulk = call.target<IPortableDevicePropertiesBulk>();
  call.objects.keep(call.in.number(), bulk.Get());
  return S_OK;
}

HRESULT release(Call& call) {
  call.objects.release(call.in.number());
  return S_OK;
}

constexpr std::pair<std::wstring_view, HRESULT (*)(Call&)> kMethods[] = {
    {L"Manager.new", construct<IPortableDeviceManager, CLSID_PortableDeviceManager>},
    {L"Device.new", construct<IPortableDevice, CLSID_PortableDeviceFTM>},
    {L"Service.new", construct<IPortableDeviceService, CLSID_PortableDeviceServiceFTM>},
    {L"Properties.QueryBulk", queryBulk},
    {L"Object.Release", release},
    {L"Enumerator.Next", nextObjectIds},
    {L"Stream.Read", readChunk},
    {L"Stream.Write", writeChunk},

    {L"Manager.RefreshDeviceList", direct<&IPortableDeviceManager::RefreshDeviceList>},
    {L"Manager.GetDevices", getDevices},
    {L"Manager.GetDeviceServices", getDeviceServices},
    {L"Manager.GetDeviceFriendlyName", getDeviceText<&IPortableDeviceManager::GetDeviceFriendlyName>},
    {L"Manager.GetDeviceDescription", getDeviceText<&IPortableDeviceManager::GetDeviceDescription>},
    {L"Manager.GetDeviceManufacturer", getDeviceText<&IPortableDeviceManager::GetDeviceManufacturer>},

    {L"Device.Open", direct<&IPortableDevice::Open>},
    {L"Device.SendCommand", direct<&IPortableDevice::SendCommand>},
    {L"Device.Content", direct<&IPortableDevice::Content>},
    {L"Device.Capabilities", direct<&IPortableDevice::Capabilities>},
    {L"Device.Close", direct<&IPortableDevice::Close>},
    {L"Device.Advise", direct<&IPortableDevice::Advise>},
    {L"Device.Unadvise", direct<&IPortableDevice::Unadvise>},

    {L"Content.EnumObjects", direct<&IPortableDeviceContent::EnumObjects>},
    {L"Content.Properties", direct<&IPortableDeviceContent::Properties>},
    {L"Content.Transfer", direct<&IPortableDeviceContent::Transfer>},
    {L"Content.CreateObjectWithPropertiesOnly", direct<&IPortableDeviceContent::CreateObjectWithPropertiesOnly>},
    {L"Content.CreateObjectWithPropertiesAndData", direct<&IPortableDeviceContent::CreateObjectWithPropertiesAndData>},
    {L"Content.Delete", direct<&IPortableDeviceContent::Delete>},
    {L"Content.GetObjectIDsFromPersistentUniqueIDs",
     direct<&IPortableDeviceContent::GetObjectIDsFromPersistentUniqueIDs>},
    {L"Content.Move", direct<&IPortableDeviceContent::Move>},
    {L"Content.Copy", direct<&IPortableDeviceContent::Copy>},
    {L"Content.UpdateObjectWithPropertiesAndData", direct<&IPortableDeviceContent2::UpdateObjectWithPropertiesAndData>},

    {L"Properties.GetSupportedProperties", direct<&IPortableDeviceProperties::GetSupportedProperties>},
    {L"Properties.GetPropertyAttributes", direct<&IPortableDeviceProperties::GetPropertyAttributes>},
    {L"Properties.GetValues", direct<&IPortableDeviceProperties::GetValues>},
    {L"Properties.SetValues", direct<&IPortableDeviceProperties::SetValues>},
    {L"Properties.Delete", direct<&IPortableDeviceProperties::Delete>},

    {L"Bulk.QueueGetValuesByObjectList", direct<&IPortableDevicePropertiesBulk::QueueGetValuesByObjectList>},
    {L"Bulk.QueueGetValuesByObjectFormat", direct<&IPortableDevicePropertiesBulk::QueueGetValuesByObjectFormat>},
    {L"Bulk.QueueSetValuesByObjectList", direct<&IPortableDevicePropertiesBulk::QueueSetValuesByObjectList>},
    {L"Bulk.Start", direct<&IPortableDevicePropertiesBulk::Start>},
    {L"Bulk.Cancel", direct<&IPortableDevicePropertiesBulk::Cancel>},

    {L"Resources.GetSupportedResources", direct<&IPortableDeviceResources::GetSupportedResources>},
    {L"Resources.GetResourceAttributes", direct<&IPortableDeviceResources::GetResourceAttributes>},
    {L"Resources.GetStream", direct<&IPortableDeviceResources::GetStream>},
    {L"Resources.Delete", direct<&IPortableDeviceResources::Delete>},
    {L"Resources.CreateResource", direct<&IPortableDeviceResources::CreateResource>},

    {L"Stream.Seek", direct<&IStream::Seek>},
    {L"Stream.Commit", direct<&IStream::Commit>},
    {L"Stream.Revert", direct<&IStream::Revert>},
    {L"Stream.GetObjectID", direct<&IPortableDeviceDataStream::GetObjectID>},

    {L"Capabilities.GetSupportedCommands", direct<&IPortableDeviceCapabilities::GetSupportedCommands>},
    {L"Capabilities.GetCommandOptions", direct<&IPortableDeviceCapabilities::GetCommandOptions>},
    {L"Capabilities.GetFunctionalCategories", direct<&IPortableDeviceCapabilities::GetFunctionalCategories>},
    {L"Capabilities.GetFunctionalObjects", direct<&IPortableDeviceCapabilities::GetFunctionalObjects>},
    {L"Capabilities.GetSupportedContentTypes", direct<&IPortableDeviceCapabilities::GetSupportedContentTypes>},
    {L"Capabilities.GetSupportedFormats", direct<&IPortableDeviceCapabilities::GetSupportedFormats>},
    {L"Capabilities.GetSupportedFormatProperties", direct<&IPortableDeviceCapabilities::GetSupportedFormatProperties>},
    {L"Capabilities.GetFixedPropertyAttributes", direct<&IPortableDeviceCapabilities::GetFixedPropertyAttributes>},
    {L"Capabilities.GetSupportedEvents", direct<&IPortableDeviceCapabilities::GetSupportedEvents>},
    {L"Capabilities.GetEventOptions", direct<&IPortableDeviceCapabilities::GetEventOptions>},

    {L"Service.Open", direct<&IPortableDeviceService::Open>},
    {L"Service.SendCommand", direct<&IPortableDeviceService::SendCommand>},
    {L"Service.Content", direct<&IPortableDeviceService::Content>},
    {L"Service.Capabilities", direct<&IPortableDeviceService::Capabilities>},
    {L"Service.Methods", direct<&IPortableDeviceService::Methods>},
    {L"Service.Close", direct<&IPortableDeviceService::Close>},
    {L"Service.GetServiceObjectID", direct<&IPortableDeviceService::GetServiceObjectID>},
    {L"Service.Advise", direct<&IPortableDeviceService::Advise>},
    {L"Service.Unadvise", direct<&IPortableDeviceService::Unadvise>},

    {L"ServiceCapabilities.GetSupportedMethods", direct<&IPortableDeviceServiceCapabilities::GetSupportedMethods>},
    {L"ServiceCapabilities.GetSupportedMethodsByFormat",
     direct<&IPortableDeviceServiceCapabilities::GetSupportedMethodsByFormat>},
    {L"ServiceCapabilities.GetMethodAttributes", direct<&IPortableDeviceServiceCapabilities::GetMethodAttributes>},
    {L"ServiceCapabilities.GetMethodParameterAttributes",
     direct<&IPortableDeviceServiceCapabilities::GetMethodParameterAttributes>},
    {L"ServiceCapabilities.GetSupportedFormats", direct<&IPortableDeviceServiceCapabilities::GetSupportedFormats>},
    {L"ServiceCapabilities.GetFormatAttributes", direct<&IPortableDeviceServiceCapabilities::GetFormatAttributes>},
    {L"ServiceCapabilities.GetSupportedFormatProperties",
     direct<&IPortableDeviceServiceCapabilities::GetSupportedFormatProperties>},
    {L"ServiceCapabilities.GetFormatPropertyAttributes",
     direct<&IPortableDeviceServiceCapabilities::GetFormatPropertyAttributes>},
    {L"ServiceCapabilities.GetSupportedEvents", direct<&IPortableDeviceServiceCapabilities::GetSupportedEvents>},
    {L"ServiceCapabilities.GetEventAttributes", direct<&IPortableDeviceServiceCapabilities::GetEventAttributes>},
    {L"ServiceCapabilities.GetEventParameterAttributes",
     direct<&IPortableDeviceServiceCapabilities::GetEventParameterAttributes>},
    {L"ServiceCapabilities.GetInheritedServices", direct<&IPortableDeviceServiceCapabilities::GetInheritedServices>},
    {L"ServiceCapabilities.GetFormatRenderingProfiles",
     direct<&IPortableDeviceServiceCapabilities::GetFormatRenderingProfiles>},
    {L"ServiceCapabilities.GetSupportedCommands", direct<&IPortableDeviceServiceCapabilities::GetSupportedCommands>},
    {L"ServiceCapabilities.GetCommandOptions", direct<&IPortableDeviceServiceCapabilities::GetCommandOptions>},

    {L"Methods.Invoke", direct<&IPortableDeviceServiceMethods::Invoke>},
    {L"Methods.InvokeAsync", direct<&IPortableDeviceServiceMethods::InvokeAsync>},
    {L"Methods.Cancel", direct<&IPortableDeviceServiceMethods::Cancel>},
};

}  // namespace

HRESULT dispatch(Call& call) {
  const std::wstring wanted = call.in.expect(VT_LPWSTR).text();
  for (const auto& [name, method] : kMethods) {
    if (name == wanted) return method(call);
  }
  return DISP_E_UNKNOWNNAME;
}
