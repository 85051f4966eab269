// IPortableDeviceCapabilities, and what it shares with the service's.
#pragma once
#include "link.h"
#include "object-properties.h"

inline Keys commandsIn(std::initializer_list<GUID> categories) {
  Keys commands;
  for (const auto& command : kAllCommands) {
    const bool listed = std::find(categories.begin(), categories.end(), command.fmtid) != categories.end();
    const bool lacking = same(command, WPD_COMMAND_OBJECT_RESOURCES_SEEK_IN_UNITS);
    if (listed && !lacking) commands.push_back(command);
  }
  return commands;
}

inline ComPtr<KeyList> contentCommandsAnd(std::initializer_list<GUID> categories) {
  Keys commands =
      commandsIn({WPD_CATEGORY_OBJECT_ENUMERATION, WPD_CATEGORY_OBJECT_PROPERTIES, WPD_CATEGORY_OBJECT_PROPERTIES_BULK,
                  WPD_CATEGORY_OBJECT_RESOURCES, WPD_CATEGORY_OBJECT_MANAGEMENT});
  commands.push_back(WPD_COMMAND_COMMON_GET_OBJECT_IDS_FROM_PERSISTENT_UNIQUE_IDS);
  for (const auto& command : commandsIn(categories)) commands.push_back(command);
  return keyList(commands);
}

inline ComPtr<Values> commandOptions(REFPROPERTYKEY command) {
  if (same(command, WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS)) {
    return values({{WPD_OPTION_OBJECT_MANAGEMENT_RECURSIVE_DELETE_SUPPORTED, !fault("no-recursion")}});
  }
  if (same(command, WPD_COMMAND_OBJECT_RESOURCES_SEEK)) {
    return values({{WPD_OPTION_OBJECT_RESOURCES_SEEK_ON_READ_SUPPORTED, deviceOffers(command)}});
  }
  return values({});
}

inline Keys commonProperties() {
  return {WPD_OBJECT_ID,           WPD_OBJECT_PARENT_ID, WPD_OBJECT_PERSISTENT_UNIQUE_ID, WPD_OBJECT_CONTENT_TYPE,
          WPD_OBJECT_FORMAT,       WPD_OBJECT_NAME,      WPD_OBJECT_ORIGINAL_FILE_NAME,   WPD_OBJECT_SIZE,
          WPD_OBJECT_DATE_MODIFIED};
}

inline ComPtr<Values> eventOptions() { return values({{WPD_EVENT_OPTION_IS_BROADCAST_EVENT, true}}); }

inline ComPtr<VariantList> objectEvents() {
  return list({WPD_EVENT_OBJECT_ADDED, WPD_EVENT_OBJECT_REMOVED, WPD_EVENT_OBJECT_UPDATED});
}

class Capabilities : public Remote<IPortableDeviceCapabilities> {
 public:
  using Remote::Remote;
  using List = IPortableDevicePropVariantCollection;

  HRESULT GetSupportedCommands(IPortableDeviceKeyCollection** out) override {
    return request(kRead, [&] {
      if (!fault("all-commands")) return give(out, keyList(profile().commands));
      return give(out, contentCommandsAnd({WPD_CATEGORY_CAPABILITIES, WPD_CATEGORY_DEVICE_HINTS}));
    });
  }

  HRESULT GetCommandOptions(REFPROPERTYKEY command, IPortableDeviceValues** out) override {
    return request(kRead, [&] { return give(out, commandOptions(command)); });
  }

  HRESULT GetFunctionalCategories(List** out) override {
    return request(kRead, [&] {
      std::vector<Value> categories{WPD_FUNCTIONAL_CATEGORY_DEVICE, WPD_FUNCTIONAL_CATEGORY_STORAGE};
      if (profile().hasRenderingInformation) categories.emplace_back(WPD_FUNCTIONAL_CATEGORY_RENDERING_INFORMATION);
      return give(out, list(categories));
    });
  }

  HRESULT GetFunctionalObjects(REFGUID category, List** out) override {
    return request(kRead, [&] {
      std::vector<Value> ids;
      store().walk(node(L"DEVICE"), 1, [&](Node& object) {
        const GUID own = object.properties.guid(WPD_FUNCTIONAL_OBJECT_CATEGORY);
        if (category == own || category == WPD_FUNCTIONAL_CATEGORY_ALL) ids.emplace_back(object.id);
      });
      return give(out, list(ids));
    });
  }

  HRESULT GetSupportedContentTypes(REFGUID category, List** out) override {
    return request(kRead, [&] {
      std::vector<Value> types(profile().contentTypes.begin(), profile().contentTypes.end());
      if (fault("all-commands") && !isLike("stick")) types.emplace_back(WPD_CONTENT_TYPE_CONTACT);
      if (category != WPD_FUNCTIONAL_CATEGORY_STORAGE && category != WPD_FUNCTIONAL_CATEGORY_ALL) types.clear();
      return give(out, list(types));
    });
  }

  HRESULT GetSupportedFormats(REFGUID wanted, List** out) override {
    return request(kRead, [&] {
      std::vector<Value> formats;
      for (const auto& [type, format] : kFormats) {
        if (deviceKnows(type) && (wanted == type || wanted == WPD_CONTENT_TYPE_ALL)) formats.emplace_back(format);
      }
      if (fault("player") && wanted == WPD_CONTENT_TYPE_PLAYLIST) formats.emplace_back(FORMAT_AbstractAudioVideoAlbum);
      return give(out, list(formats));
    });
  }

  HRESULT GetSupportedFormatProperties(REFGUID format, IPortableDeviceKeyCollection** out) override {
    return request(kRead, [&] {
      Keys keys = commonProperties();
      if (format == WPD_OBJECT_FORMAT_MP3)
        keys.insert(keys.end(), {WPD_MEDIA_TITLE, WPD_MEDIA_ARTIST, WPD_MEDIA_DURATION});
      return give(out, keyList(keys));
    });
  }

  HRESULT GetFixedPropertyAttributes(REFGUID, REFPROPERTYKEY key, IPortableDeviceValues** out) override {
    return request(kRead, [&] { return give(out, values(attributesOf(key))); });
  }

  HRESULT GetSupportedEvents(List** out) override {
    return request(kRead, [&] { return give(out, list({profile().events.begin(), profile().events.end()})); });
  }

  HRESULT GetEventOptions(REFGUID, IPortableDeviceValues** out) override {
    return request(kRead, [&] { return give(out, eventOptions()); });
  }

 private:
  static constexpr std::pair<GUID, GUID> kFormats[] = {{WPD_CONTENT_TYPE_FOLDER, WPD_OBJECT_FORMAT_PROPERTIES_ONLY},
                                                       {WPD_CONTENT_TYPE_UNSPECIFIED, WPD_OBJECT_FORMAT_UNSPECIFIED},
                                                       {WPD_CONTENT_TYPE_IMAGE, WPD_OBJECT_FORMAT_EXIF},
                                                       {WPD_CONTENT_TYPE_AUDIO, WPD_OBJECT_FORMAT_MP3},
                                                       {WPD_CONTENT_TYPE_CONTACT, WPD_OBJECT_FORMAT_VCARD2}};
};
