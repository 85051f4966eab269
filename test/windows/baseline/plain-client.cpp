// The benchmark's yardstick: WPD used in the plainest way, as Microsoft's sample uses it.
//   plain-client list | get LOCAL | put LOCAL      (get reads the first object of the storage)
#include <shlwapi.h>

#include <cstdio>
#include <vector>

#include "com.h"
#include "wpd-constants.h"

namespace {

constexpr wchar_t kStorage[] = L"s10001";

ComPtr<IPortableDeviceValues> newValues() { return create<IPortableDeviceValues>(__uuidof(PortableDeviceValues)); }

ComPtr<IPortableDevice> openFirstDevice() {
  TaskString id;
  DWORD count = 1;
  check(create<IPortableDeviceManager>(CLSID_PortableDeviceManager)->GetDevices(&id.text, &count));
  auto device = create<IPortableDevice>(CLSID_PortableDeviceFTM);
  check(device->Open(id.text, newValues().Get()));
  return device;
}

// Batches of ten ids, and one GetValues for each object. Like `wpd ls -R`, it looks only inside folders.
void walk(IPortableDeviceContent* content, IPortableDeviceProperties* properties, IPortableDeviceKeyCollection* keys,
          LPCWSTR parent) {
  ComPtr<IEnumPortableDeviceObjectIDs> enumerator;
  for (HRESULT more = check(content->EnumObjects(0, parent, nullptr, enumerator.GetAddressOf())); more == S_OK;) {
    std::vector<TaskString> ids(10);
    ULONG fetched = 0;
    more = check(enumerator->Next(ids.size(), &ids[0].text, &fetched));
    for (ULONG index = 0; index < fetched; ++index) {
      ComPtr<IPortableDeviceValues> values;
      TaskString name;
      GUID type;
      check(properties->GetValues(ids[index].text, keys, values.GetAddressOf()));
      check(values->GetStringValue(WPD_OBJECT_ORIGINAL_FILE_NAME, &name.text));
      check(values->GetGuidValue(WPD_OBJECT_CONTENT_TYPE, &type));
      std::printf("%ls\n", name.text);
      if (type == WPD_CONTENT_TYPE_FOLDER) walk(content, properties, keys, ids[index].text);
    }
  }
}

void list(IPortableDeviceContent* content) {
  ComPtr<IPortableDeviceProperties> properties;
  check(content->Properties(properties.GetAddressOf()));
  const auto keys = create<IPortableDeviceKeyCollection>(CLSID_PortableDeviceKeyCollection);
  for (const auto& key :
       {WPD_OBJECT_ORIGINAL_FILE_NAME, WPD_OBJECT_CONTENT_TYPE, WPD_OBJECT_SIZE, WPD_OBJECT_DATE_MODIFIED}) {
    check(keys->Add(key));
  }
  walk(content, properties.Get(), keys.Get(), kStorage);
}

void copy(IStream* from, IStream* to, DWORD bufferSize) {
  std::vector<BYTE> buffer(bufferSize);
  for (ULONG read = 0; check(from->Read(buffer.data(), bufferSize, &read)), read > 0;) {
    for (ULONG done = 0, written = 0; done < read; done += written)
      check(to->Write(&buffer[done], read - done, &written));
  }
}

// Not STGM_CREATE: Wine truncates for that, and ext4 then starts to write the file out when it is closed.
ComPtr<IStream> openFile(LPCWSTR path, DWORD mode) {
  ComPtr<IStream> file;
  check(SHCreateStreamOnFileEx(path, mode, FILE_ATTRIBUTE_NORMAL, mode == STGM_WRITE, nullptr, file.GetAddressOf()));
  return file;
}

void get(IPortableDeviceContent* content, LPCWSTR path) {
  ComPtr<IEnumPortableDeviceObjectIDs> enumerator;
  ComPtr<IPortableDeviceResources> resources;
  ComPtr<IStream> stream;
  TaskString id;
  DWORD bufferSize = 0;
  check(content->EnumObjects(0, kStorage, nullptr, enumerator.GetAddressOf()));
  check(enumerator->Next(1, &id.text, nullptr));
  check(content->Transfer(resources.GetAddressOf()));
  check(resources->GetStream(id.text, WPD_RESOURCE_DEFAULT, STGM_READ, &bufferSize, stream.GetAddressOf()));
  copy(stream.Get(), openFile(path, STGM_WRITE).Get(), bufferSize);
}

void put(IPortableDeviceContent* content, LPCWSTR path) {
  const auto file = openFile(path, STGM_READ);
  const auto values = newValues();
  ComPtr<IStream> stream;
  STATSTG about;
  DWORD bufferSize = 0;
  check(file->Stat(&about, STATFLAG_NONAME));
  check(values->SetStringValue(WPD_OBJECT_PARENT_ID, kStorage));
  check(values->SetStringValue(WPD_OBJECT_ORIGINAL_FILE_NAME, PathFindFileNameW(path)));
  check(values->SetUnsignedLargeIntegerValue(WPD_OBJECT_SIZE, about.cbSize.QuadPart));
  check(content->CreateObjectWithPropertiesAndData(values.Get(), stream.GetAddressOf(), &bufferSize, nullptr));
  copy(file.Get(), stream.Get(), bufferSize);
  check(stream->Commit(STGC_DEFAULT));
}

}  // namespace

int wmain(int count, wchar_t** arguments) {
  const Apartment apartment;
  const std::wstring job = count > 1 ? arguments[1] : L"";
  const HRESULT result = guard([&] {
    const auto device = openFirstDevice();
    ComPtr<IPortableDeviceContent> content;
    check(device->Content(content.GetAddressOf()));
    if (job == L"list") return list(content.Get()), S_OK;
    if (job == L"get" && count == 3) return get(content.Get(), arguments[2]), S_OK;
    if (job == L"put" && count == 3) return put(content.Get(), arguments[2]), S_OK;
    return E_INVALIDARG;
  });
  if (FAILED(result)) std::fprintf(stderr, "Failed: 0x%lx\n", result);
  return FAILED(result);
}
