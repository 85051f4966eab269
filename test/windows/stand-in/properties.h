// IPortableDeviceProperties.
#pragma once
#include "bulk.h"

class Properties : public Remote<IPortableDeviceProperties> {
 public:
  using Remote::Remote;

  // A new object each time, so a client must start an operation on the one where it queued it.
  HRESULT QueryInterface(REFIID type, void** found) override {
    const bool hasBulk =
        !fault("no-bulk") && store().offers(WPD_COMMAND_OBJECT_PROPERTIES_BULK_GET_VALUES_BY_OBJECT_LIST_START);
    if (type != __uuidof(IPortableDevicePropertiesBulk) || !hasBulk) return Remote::QueryInterface(type, found);
    return make<Bulk>(link_)->QueryInterface(type, found);
  }

  HRESULT GetSupportedProperties(LPCWSTR id, IPortableDeviceKeyCollection** keys) override {
    return request(kRead, [&] { return give(keys, keyList(allProperties(node(id)).keys())); });
  }

  HRESULT GetPropertyAttributes(LPCWSTR id, REFPROPERTYKEY key, IPortableDeviceValues** attributes) override {
    return request(kRead, [&] { return give(attributes, values(attributesOf(node(id), key))); });
  }

  HRESULT GetValues(LPCWSTR id, IPortableDeviceKeyCollection* keys, IPortableDeviceValues** found) override {
    return request(kRead, [&] {
      require(!keys || !fault("no-named-keys"), E_INVALIDARG);
      const Bag bag = readProperties(node(id), keys ? &keysOf(keys) : nullptr);
      return give(found, values(bag), summaryOf(bag));
    });
  }

  HRESULT SetValues(LPCWSTR id, IPortableDeviceValues* given, IPortableDeviceValues** results) override {
    return request(kWrite, [&] {
      needs(WPD_COMMAND_OBJECT_PROPERTIES_SET);
      const Bag bag = writeProperties(store(), node(id), bagOf(given));
      return give(results, values(bag), summaryOf(bag));
    });
  }

  HRESULT Delete(LPCWSTR id, IPortableDeviceKeyCollection* keys) override {
    return request(kWrite, [&] {
      needs(WPD_COMMAND_OBJECT_PROPERTIES_DELETE);
      HRESULT result = S_OK;
      for (const auto& key : keysOf(keys)) {
        const bool allowed = attributesOf(node(id), key).get(WPD_PROPERTY_ATTRIBUTE_CAN_DELETE, VT_BOOL).boolVal;
        if (allowed) node(id).properties.remove(key);
        if (!allowed) result = S_FALSE;
      }
      return result;
    });
  }
};
