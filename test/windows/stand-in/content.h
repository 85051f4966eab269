// IPortableDeviceContent2 and its enumerator.
#pragma once
#include "properties.h"
#include "resources.h"

class Enumerator : public Remote<IEnumPortableDeviceObjectIDs> {
 public:
  Enumerator(std::shared_ptr<Link> link, std::vector<std::wstring> ids, size_t next = 0)
      : Remote(std::move(link)), ids_(std::move(ids)), next_(next) {}

  // The last ids come with S_FALSE.
  HRESULT Next(ULONG asked, LPWSTR* ids, ULONG* fetched) override {
    return request(kRead, [&] {
      ULONG count = 0;
      while (count < asked && next_ < ids_.size()) ids[count++] = handOut(ids_[next_++]);
      if (fetched) *fetched = count;
      return count < asked ? S_FALSE : S_OK;
    });
  }

  HRESULT Skip(ULONG count) override {
    const bool enough = count <= ids_.size() - next_;
    next_ = enough ? next_ + count : ids_.size();
    return enough ? S_OK : S_FALSE;
  }

  HRESULT Reset() override { return next_ = 0, S_OK; }
  HRESULT Clone(IEnumPortableDeviceObjectIDs** copy) override {
    return give(copy, make<Enumerator>(link_, ids_, next_));
  }

 private:
  const std::vector<std::wstring> ids_;
  size_t next_;
};

class Content : public Remote<IPortableDeviceContent2> {
 public:
  using Remote::Remote;
  using Ids = IPortableDevicePropVariantCollection;

  HRESULT Properties(IPortableDeviceProperties** out) override {
    return request(kLocal, [&] { return give(out, make<::Properties>(link_)); });
  }

  HRESULT Transfer(IPortableDeviceResources** out) override {
    return request(kLocal, [&] { return give(out, make<Resources>(link_)); });
  }

  HRESULT EnumObjects(DWORD, LPCWSTR parent, IPortableDeviceValues*, IEnumPortableDeviceObjectIDs** out) override {
    return request(kRead, [&] {
      std::vector<std::wstring> ids;
      if (parent && !*parent) return give(out, make<Enumerator>(link_, std::vector<std::wstring>{L"DEVICE"}));
      for (const Node* child : store().children(node(parent))) ids.push_back(child->id);
      require(!ids.empty() || !isLike("iphone"), kNotFound);
      return give(out, make<Enumerator>(link_, std::move(ids)));
    });
  }

  HRESULT CreateObjectWithPropertiesOnly(IPortableDeviceValues* properties, LPWSTR* id) override {
    return request(kWrite, [&] {
      needs(WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_ONLY);
      const Node& made = store().create(bagOf(properties));
      return id ? give(id, made.id) : S_OK;
    });
  }

  HRESULT CreateObjectWithPropertiesAndData(IPortableDeviceValues* properties, IStream** stream, DWORD* optimalSize,
                                            LPWSTR* cookie) override {
    return request(kWrite, [&] {
      needs(WPD_COMMAND_OBJECT_MANAGEMENT_CREATE_OBJECT_WITH_PROPERTIES_AND_DATA);
      store().parentFor(bagOf(properties));
      const auto place = [&store = store(), bag = bagOf(properties)](auto& path) { return store.create(bag, path).id; };
      return giveStream(stream, optimalSize, make<Upload>(link_, sizeIn(properties), place), cookie);
    });
  }

  HRESULT UpdateObjectWithPropertiesAndData(LPCWSTR id, IPortableDeviceValues* properties, IStream** stream,
                                            DWORD* optimalSize) override {
    return request(kWrite, [&] {
      needs(WPD_COMMAND_OBJECT_MANAGEMENT_UPDATE_OBJECT_WITH_PROPERTIES_AND_DATA);
      require(node(id).kind == Node::kFile || node(id).kind == Node::kRecord, E_INVALIDARG);
      const auto place = [&store = store(), &object = node(id), bag = bagOf(properties)](auto& path) {
        if (bag.find(WPD_OBJECT_DATE_MODIFIED)) stamp(path, bag.get(WPD_OBJECT_DATE_MODIFIED, VT_DATE).date);
        store.replaceData(object, WPD_RESOURCE_DEFAULT, path);
        writeProperties(store, object, bag);
        return object.id;
      };
      return giveStream(stream, optimalSize, make<Upload>(link_, sizeIn(properties), place));
    });
  }

  HRESULT Delete(DWORD options, Ids* ids, Ids** results) override {
    return request(kWrite, [&] {
      require(options <= (fault("no-recursion") ? 0 : 1), E_INVALIDARG);
      return forEach(ids, results, [&](Node& object) { store().remove(object, options); });
    });
  }

  HRESULT Move(Ids* ids, LPCWSTR folder, Ids** results) override {
    return request(kWrite, [&] {
      needs(WPD_COMMAND_OBJECT_MANAGEMENT_MOVE_OBJECTS);
      return forEach(ids, results, [&](Node& object) { store().move(object, node(folder)); });
    });
  }

  HRESULT Copy(Ids* ids, LPCWSTR folder, Ids** results) override {
    return request(kWrite, [&] {
      needs(WPD_COMMAND_OBJECT_MANAGEMENT_COPY_OBJECTS);
      return forEach(ids, results, [&](Node& object) { store().copy(object, node(folder)); });
    });
  }

  HRESULT GetObjectIDsFromPersistentUniqueIDs(Ids* persistentIds, Ids** ids) override {
    return request(kRead, [&] {
      std::map<std::wstring, std::wstring> known;
      store().walk(node(L"DEVICE"), MAXDWORD,
                   [&](Node& object) { known[object.properties.text(WPD_OBJECT_PERSISTENT_UNIQUE_ID)] = object.id; });
      std::vector<Value> found;
      for (const auto& persistentId : stringsOf(persistentIds)) found.emplace_back(known[persistentId]);
      return give(ids, list(found));
    });
  }

 private:
  bool inherits(REFIID type) override { return type == __uuidof(IPortableDeviceContent); }

  static ULONGLONG sizeIn(IPortableDeviceValues* properties) {
    return bagOf(properties).get(WPD_OBJECT_SIZE, VT_UI8).uhVal.QuadPart;
  }

  // A lone object's failure is the call's own, with no list of results.
  template <class Action>
  HRESULT forEach(Ids* ids, Ids** results, Action action) {
    std::vector<Value> codes;
    HRESULT summary = S_OK;
    for (const auto& id : stringsOf(ids)) {
      codes.push_back(Value::error(guard([&] { return action(node(id.c_str())), S_OK; })));
      if (FAILED(codes.back().scode)) summary = S_FALSE;
    }
    if (codes.size() == 1) check(codes[0].scode);
    return results ? give(results, list(codes), summary) : summary;
  }
};
