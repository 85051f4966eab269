// IPortableDeviceResources.
#pragma once
#include "streams.h"

class Resources : public Remote<IPortableDeviceResources> {
 public:
  using Remote::Remote;

  HRESULT GetSupportedResources(LPCWSTR id, IPortableDeviceKeyCollection** keys) override {
    return request(kRead, [&] { return give(keys, keyList(resourcesOf(node(id)))); });
  }

  HRESULT GetResourceAttributes(LPCWSTR id, REFPROPERTYKEY key, IPortableDeviceValues** attributes) override {
    return request(kRead, [&] {
      const Node& object = owner(id, key);
      const Value* held = object.resources.find(key);
      return give(attributes,
                  values({{WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE,
                           held ? Value(ULONGLONG{held->caub.cElems}) : *object.properties.find(WPD_OBJECT_SIZE)},
                          {WPD_RESOURCE_ATTRIBUTE_CAN_READ, true},
                          {WPD_RESOURCE_ATTRIBUTE_CAN_WRITE, store().offers(WPD_COMMAND_OBJECT_RESOURCES_WRITE)},
                          {WPD_RESOURCE_ATTRIBUTE_CAN_DELETE, held != nullptr},
                          {WPD_RESOURCE_ATTRIBUTE_OPTIMAL_READ_BUFFER_SIZE, int{kOptimalSize}},
                          {WPD_RESOURCE_ATTRIBUTE_FORMAT, object.properties.guid(WPD_OBJECT_FORMAT)},
                          {WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY, make<HeldKey>(key)}}));
    });
  }

  HRESULT GetStream(LPCWSTR id, REFPROPERTYKEY key, DWORD mode, DWORD* optimalSize, IStream** stream) override {
    return request(mode == STGM_READ ? kRead : kWrite, [&] {
      if (mode == STGM_READ) return giveStream(stream, optimalSize, make<Download>(link_, owner(id, key), key));
      needs(WPD_COMMAND_OBJECT_RESOURCES_WRITE);
      return giveStream(stream, optimalSize, upload(owner(id, key), key, std::nullopt));
    });
  }

  HRESULT CreateResource(IPortableDeviceValues* attributes, IStream** stream, DWORD* optimalSize,
                         LPWSTR* cookie) override {
    return request(kWrite, [&] {
      needs(WPD_COMMAND_OBJECT_RESOURCES_CREATE_RESOURCE);
      const Bag& bag = bagOf(attributes);
      PROPERTYKEY key;
      require(SUCCEEDED(attributes->GetKeyValue(WPD_RESOURCE_ATTRIBUTE_RESOURCE_KEY, &key)), E_INVALIDARG);
      Node& object = node(bag.get(WPD_OBJECT_ID, VT_LPWSTR).pwszVal);
      require(object.changeable(), E_ACCESSDENIED);
      const ULONGLONG size = bag.get(WPD_RESOURCE_ATTRIBUTE_TOTAL_SIZE, VT_UI8).uhVal.QuadPart;
      return giveStream(stream, optimalSize, upload(object, key, size), cookie);
    });
  }

  HRESULT Delete(LPCWSTR id, IPortableDeviceKeyCollection* keys) override {
    return request(kWrite, [&] {
      needs(WPD_COMMAND_OBJECT_RESOURCES_DELETE);
      for (const auto& key : keysOf(keys)) require(owner(id, key).resources.find(key), E_ACCESSDENIED);
      for (const auto& key : keysOf(keys)) node(id).resources.remove(key);
      return S_OK;
    });
  }

 private:
  static Keys resourcesOf(const Node& node) {
    Keys keys = node.resources.keys();
    if (node.kind == Node::kFile) keys.push_back(WPD_RESOURCE_DEFAULT);
    return keys;
  }

  Node& owner(LPCWSTR id, REFPROPERTYKEY key) const {
    require(contains(resourcesOf(node(id)), key), win32(ERROR_RESOURCE_NOT_AVAILABLE));
    return node(id);
  }

  ComPtr<Upload> upload(Node& object, REFPROPERTYKEY key, std::optional<ULONGLONG> size) {
    return make<Upload>(link_, size, [&store = store(), &object, key](const std::wstring& path) {
      return store.replaceData(object, key, path), object.id;
    });
  }
};
