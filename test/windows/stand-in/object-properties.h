// What an object's properties are, and which of them can be written.
#pragma once
#include "store.h"

inline ComPtr<ValuesList> renderingProfiles() {
  const Bag range{{WPD_PROPERTY_ATTRIBUTE_FORM, 1},
                  {WPD_PROPERTY_ATTRIBUTE_RANGE_MIN, 32000},
                  {WPD_PROPERTY_ATTRIBUTE_RANGE_MAX, 320000},
                  {WPD_PROPERTY_ATTRIBUTE_RANGE_STEP, 1000}};
  const auto profile = [](Value bitrate) {
    return Bag{{WPD_MEDIA_TOTAL_BITRATE, bitrate},
               {WPD_AUDIO_CHANNEL_COUNT, 2},
               {WPD_AUDIO_FORMAT_CODE, 0x55},
               {WPD_OBJECT_FORMAT, WPD_OBJECT_FORMAT_MP3}};
  };
  return valuesList({profile(128000), profile(values(range))});
}

inline ULONGLONG freeSpace() { return faultNumber("free", 64ULL << 30); }

inline Bag allProperties(const Node& node) {
  Bag all = node.properties;
  all.set(WPD_OBJECT_ID, node.id);
  all.set(WPD_OBJECT_PARENT_ID, node.parent ? node.parent->id : L"");
  all.set(WPD_OBJECT_CAN_DELETE, node.changeable());
  if (node.kind == Node::kStorage) {
    all.set(WPD_STORAGE_CAPACITY, 128ULL << 30);
    all.set(WPD_STORAGE_FREE_SPACE_IN_BYTES, freeSpace());
    all.set(WPD_STORAGE_ACCESS_CAPABILITY, deviceOffers(WPD_COMMAND_OBJECT_MANAGEMENT_COMMIT_OBJECT) ? 0 : 2);
    all.set(WPD_STORAGE_FILE_SYSTEM_TYPE, L"Generic hierarchical");
  }
  if (node.id == Store::kRenderingId) all.set(WPD_RENDERING_INFORMATION_PROFILES, renderingProfiles());
  if (node.changeable() && isLike("iphone")) {
    if (node.kind == Node::kFile) all.remove(WPD_OBJECT_NAME);
    if (node.parent->kind == Node::kStorage) all.set(WPD_OBJECT_PARENT_ID, L"o0");
  }
  return all;
}

inline Bag readProperties(const Node& node, const Keys* keys) {
  Bag all = allProperties(node);
  if (!keys) return all;
  Bag chosen;
  for (const auto& key : *keys) {
    Value* found = const_cast<Value*>(all.find(key));
    chosen.emplace_back(key, found ? std::move(*found) : Value::error(kNotFound));
  }
  return chosen;
}

inline HRESULT summaryOf(const Bag& results) {
  const auto failed = [](auto& entry) { return entry.second.vt == VT_ERROR && FAILED(entry.second.scode); };
  return std::any_of(results.begin(), results.end(), failed) ? S_FALSE : S_OK;
}

inline bool isWritable(REFPROPERTYKEY key) {
  const bool name = same(key, WPD_OBJECT_NAME) || same(key, WPD_OBJECT_ORIGINAL_FILE_NAME);
  return deviceOffers(WPD_COMMAND_OBJECT_PROPERTIES_SET) &&
         (name || same(key, WPD_OBJECT_REFERENCES) || key.fmtid == WPD_CONTACT_DISPLAY_NAME.fmtid ||
          key.fmtid == WPD_MEDIA_TITLE.fmtid);
}

inline Bag attributesOf(REFPROPERTYKEY key, bool changeable = true) {
  const bool writable = changeable && isWritable(key);
  return {{WPD_PROPERTY_ATTRIBUTE_FORM, 0},
          {WPD_PROPERTY_ATTRIBUTE_CAN_READ, true},
          {WPD_PROPERTY_ATTRIBUTE_CAN_WRITE, writable},
          {WPD_PROPERTY_ATTRIBUTE_CAN_DELETE, writable && key.fmtid != WPD_OBJECT_NAME.fmtid}};
}

inline Bag attributesOf(const Node& node, REFPROPERTYKEY key) {
  const bool limited = node.parent && node.parent->id == Store::kServiceId && !fault("all-commands");
  return limited ? contactAttributes(key) : attributesOf(key, node.changeable());
}

inline Bag writeProperties(Store& store, Node& node, const Bag& given) {
  Bag results;
  for (const auto& [key, value] : given) {
    results.set(key, Value::error(guard([&, &key = key, &value = value] {
                  require(attributesOf(node, key).get(WPD_PROPERTY_ATTRIBUTE_CAN_WRITE, VT_BOOL).boolVal,
                          E_ACCESSDENIED);
                  require(!node.properties.find(key) || node.properties.find(key)->vt == value.vt, E_INVALIDARG);
                  if (same(key, WPD_OBJECT_ORIGINAL_FILE_NAME)) return store.rename(node, given.text(key)), S_OK;
                  return node.properties.set(key, value), S_OK;
                })));
  }
  store.announce(WPD_EVENT_OBJECT_UPDATED, node);
  return results;
}
