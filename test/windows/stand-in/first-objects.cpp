// What the phone and its Contacts service hold at the start.
#include "store.h"

namespace {

Bag functionalObject(const std::wstring& name, REFGUID category) {
  return {{WPD_OBJECT_NAME, name},
          {WPD_OBJECT_CONTENT_TYPE, WPD_CONTENT_TYPE_FUNCTIONAL_OBJECT},
          {WPD_OBJECT_FORMAT, WPD_OBJECT_FORMAT_UNSPECIFIED},
          {WPD_FUNCTIONAL_OBJECT_CATEGORY, category}};
}

Bag deviceObject() {
  Bag device = functionalObject(L"Stand-in's own name", WPD_FUNCTIONAL_CATEGORY_DEVICE);
  device.insert(device.end(), {{WPD_DEVICE_FRIENDLY_NAME, profile().friendlyName()},
                               {WPD_DEVICE_MANUFACTURER, profile().manufacturer},
                               {WPD_DEVICE_MODEL, profile().model},
                               {WPD_DEVICE_SERIAL_NUMBER, L"STANDIN0001"},
                               {WPD_DEVICE_FIRMWARE_VERSION, profile().firmware},
                               {WPD_DEVICE_PROTOCOL, profile().protocol},
                               {WPD_DEVICE_TYPE, profile().type},
                               {WPD_DEVICE_POWER_LEVEL, 80}});
  return device;
}

Bag contact(const std::wstring& first, const std::wstring& last, const wchar_t* phone) {
  return {{WPD_OBJECT_NAME, first + L' ' + last},
          {WPD_OBJECT_CONTENT_TYPE, WPD_CONTENT_TYPE_CONTACT},
          {WPD_OBJECT_FORMAT, FORMAT_AbstractContact},
          {WPD_CONTACT_DISPLAY_NAME, first + L' ' + last},
          {WPD_CONTACT_FIRST_NAME, first},
          {WPD_CONTACT_LAST_NAME, last},
          {WPD_CONTACT_MOBILE_PHONE, phone}};
}

}  // namespace

// Two storages are the subfolders of their names, and one that is missing is a card that is out.
void Store::addStorages(Node& device) {
  int number = 0;
  for (const auto& [name, removable] : profile().storages) {
    const std::wstring id = L"s" + std::to_wstring(++number) + L"0001";
    const std::wstring subfolder = profile().storages.size() > 1 ? L'\\' + name : L"";
    const DWORD attributes = GetFileAttributesW((folder_ + subfolder).c_str());
    if (attributes == INVALID_FILE_ATTRIBUTES || !(attributes & FILE_ATTRIBUTE_DIRECTORY)) continue;
    Node& storage = add(Node::kStorage, &device, functionalObject(name, WPD_FUNCTIONAL_CATEGORY_STORAGE), id);
    storage.properties.set(WPD_STORAGE_TYPE, removable ? 4 : 3);
    storage.subfolder = subfolder;
  }
}

Store& Store::phone() {
  static Store* instance = [] {
    const std::wstring folder = environment(L"WPD_STAND_IN_FOLDER");
    require(!folder.empty(), win32(ERROR_ENVVAR_NOT_FOUND));
    auto* store = new Store;
    store->folder_ = L"\\\\?\\" + folder;
    Node& device = store->add(Node::kFixed, nullptr, deviceObject(), L"DEVICE");
    if (!fault("locked")) store->addStorages(device);
    if (profile().hasRenderingInformation) {
      store->add(Node::kFixed, &device, functionalObject(kRenderingId, WPD_FUNCTIONAL_CATEGORY_RENDERING_INFORMATION),
                 kRenderingId);
    }
    return store;
  }();
  return *instance;
}

Store& Store::contacts() {
  static Store* instance = [] {
    auto* store = new Store;
    Node& device = store->add(Node::kFixed, nullptr, deviceObject(), L"DEVICE");
    Node& service = store->add(Node::kFixed, &device, functionalObject(L"Contacts", SERVICE_Contacts), kServiceId);
    store->add(Node::kRecord, &service,
               newContact(contact(L"First", L"Contact", L"+1 555 0101"), WPD_CONTENT_TYPE_CONTACT));
    store->add(Node::kRecord, &service,
               newContact(contact(L"Second", L"Contact", L"+1 555 0102"), WPD_CONTENT_TYPE_CONTACT));
    return store;
  }();
  return *instance;
}
