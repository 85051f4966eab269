// What the Contacts service can do and hold. It is like Microsoft's WpdServiceSampleDriver, unless a fault says more:
// `full-contacts` gives it every property of ContactDeviceService.h, and `all-commands` lifts every limit.
#pragma once
#include "profile.h"

inline bool serviceOffers(REFPROPERTYKEY command) {
  return fault("all-commands") ||
         !contains({WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA,
                    WPD_COMMAND_OBJECT_MANAGEMENT_UPDATE_OBJECT_WITH_PROPERTIES_AND_DATA,
                    WPD_COMMAND_OBJECT_MANAGEMENT_WRITE_OBJECT_DATA, WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT,
                    WPD_COMMAND_OBJECT_MANAGEMENT_REVERT_OBJECT, WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS,
                    WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS, WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE,
                    WPD_COMMAND_OBJECT_RESOURCES_WRITE, WPD_COMMAND_OBJECT_RESOURCES_REVERT,
                    WPD_COMMAND_OBJECT_RESOURCES_DELETE, WPD_COMMAND_OBJECT_RESOURCES_SEEK},
                   command);
}

// The properties that can be written. All are strings, and none can be deleted.
inline Keys contactKeys() {
  if (!fault("full-contacts")) return {PKEY_ContactObj_GivenName, PKEY_ContactObj_FamilyName};
  Keys keys{WPD_OBJECT_NAME, PKEY_ContactObj_Birthdate, PKEY_ContactObj_AnniversaryDate};
  for (DWORD pid = PKEY_ContactObj_GivenName.pid; pid <= PKEY_ContactObj_Assistant.pid; pid++) {
    if (pid != WPD_CONTACT_BIRTHDATE.pid) keys.push_back({NAMESPACE_ContactObj, pid});
  }
  return keys;
}

inline Bag contactAttributes(REFPROPERTYKEY key) {
  const bool writable = contains(contactKeys(), key);
  Bag attributes{{WPD_PROPERTY_ATTRIBUTE_FORM, 0},
                 {WPD_PROPERTY_ATTRIBUTE_CAN_READ, true},
                 {WPD_PROPERTY_ATTRIBUTE_CAN_WRITE, writable},
                 {WPD_PROPERTY_ATTRIBUTE_CAN_DELETE, false}};
  if (writable || same(key, WPD_OBJECT_NAME)) attributes.set(WPD_PROPERTY_ATTRIBUTE_VARTYPE, int{VT_LPWSTR});
  return attributes;
}

// It passes over what it has no place for, and over the content type that it is given. An unset property is empty.
inline Bag newContact(const Bag& given, REFGUID contentType = WPD_CONTENT_TYPE_UNSPECIFIED) {
  if (fault("all-commands")) return given;
  const GUID format = given.guid(WPD_OBJECT_FORMAT);
  require(format == FORMAT_AbstractContact || format == FORMAT_VCard2Contact, E_INVALIDARG);
  Bag contact{{WPD_OBJECT_NAME, given.text(WPD_OBJECT_NAME)},
              {WPD_OBJECT_CONTENT_TYPE, contentType},
              {WPD_OBJECT_FORMAT, format}};
  for (const auto& key : contactKeys()) {
    const Value* value = given.find(key);
    contact.set(key, value && value->vt == VT_LPWSTR ? *value : Value(L""));
  }
  return contact;
}
