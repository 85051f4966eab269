// What the phone and its Contacts service hold at the start.
#include "store.h"

namespace {

Bag functionalObject(const wchar_t* name, REFGUID category) {
  return {{WPD_OBJECT_NAME, name},
          {WPD_OBJECT_CONTENT_TYPE, WPD_CONTENT_TYPE_FUNCTIONAL_OBJECT},
          {WPD_OBJECT_FORMAT, WPD_OBJECT_FORMAT_UNSPECIFIED},
          {WPD_FUNCTIONAL_OBJECT_CATEGORY, category}};
}

Bag deviceObject() {
  Bag device = functionalObject(L"Stand-in's own name", WPD_FUNCTIONAL_CATEGORY_DEVICE);
  device.insert(device.end(), {{WPD_DEVICE_FRIENDLY_NAME, L"Stand-in phone"},
                               {WPD_DEVICE_MANUFACTURER, L"wpd tests"},
                               {WPD_DEVICE_MODEL, L"Stand-in"},
                               {WPD_DEVICE_SERIAL_NUMBER, L"STANDIN0001"},
                               {WPD_DEVICE_FIRMWARE_VERSION, L"1.0"},
                               {WPD_DEVICE_PROTOCOL, L"MTP: 1.00"},
                               {WPD_DEVICE_TYPE, 3},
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

Store& Store::phone() {
  static Store* instance = [] {
    const std::wstring folder = environment(L"WPD_STAND_IN_FOLDER");
    require(!folder.empty(), win32(ERROR_ENVVAR_NOT_FOUND));
    auto* store = new Store;
    store->folder_ = L"\\\\?\\" + folder;
    Node& device = store->add(Node::kFixed, nullptr, deviceObject(), L"DEVICE");
    if (!fault("locked")) {
      store->add(Node::kStorage, &device, functionalObject(L"Internal storage", WPD_FUNCTIONAL_CATEGORY_STORAGE),
                 kStorageId);
    }
    store->add(Node::kFixed, &device, functionalObject(kRenderingId, WPD_FUNCTIONAL_CATEGORY_RENDERING_INFORMATION),
               kRenderingId);
    return store;
  }();
  return *instance;
}

Store& Store::contacts() {
  static Store* instance = [] {
    auto* store = new Store;
    Node& device = store->add(Node::kFixed, nullptr, deviceObject(), L"DEVICE");
    Node& service = store->add(Node::kFixed, &device, functionalObject(L"Contacts", SERVICE_Contacts), kServiceId);
    store->add(Node::kRecord, &service, contact(L"First", L"Contact", L"+1 555 0101"));
    store->add(Node::kRecord, &service, contact(L"Second", L"Contact", L"+1 555 0102"));
    return store;
  }();
  return *instance;
}
