// IPortableDevicePropertiesBulk. A read reports each object in two parts, in different callbacks and orders.
#pragma once
#include <optional>

#include "link.h"
#include "object-properties.h"

class Bulk : public Remote<IPortableDevicePropertiesBulk> {
 public:
  using Remote::Remote;
  using Callback = IPortableDevicePropertiesBulkCallback;

  HRESULT QueueGetValuesByObjectList(IPortableDevicePropVariantCollection* ids, IPortableDeviceKeyCollection* keys,
                                     Callback* callback, GUID* context) override {
    return request(kRead, [&] {
      return queue(callback, context, [&store = store(), ids = stringsOf(ids), keys = copyOf(keys)] {
        std::vector<const Node*> nodes;
        for (const auto& id : ids) guard([&] { return nodes.push_back(&store.node(id)), S_OK; });
        return inParts(nodes, keys);
      });
    });
  }

  HRESULT QueueGetValuesByObjectFormat(REFGUID format, LPCWSTR parent, DWORD depth, IPortableDeviceKeyCollection* keys,
                                       Callback* callback, GUID* context) override {
    return request(kRead, [&] {
      return queue(callback, context,
                   [&store = store(), top = std::wstring(parent), format, depth, keys = copyOf(keys)] {
                     std::vector<const Node*> nodes;
                     store.walk(store.node(top.empty() ? L"DEVICE" : top), depth, [&](Node& node) {
                       if (format == WPD_OBJECT_FORMAT_ALL || node.properties.guid(WPD_OBJECT_FORMAT) == format)
                         nodes.push_back(&node);
                     });
                     return inParts(nodes, keys);
                   });
    });
  }

  HRESULT QueueSetValuesByObjectList(IPortableDeviceValuesCollection* list, Callback* callback,
                                     GUID* context) override {
    return request(kWrite, [&] {
      needs(WPD_COMMAND_OBJECT_PROPERTIES_BULK_SET_VALUES_BY_OBJECT_LIST_START);
      require(list, E_POINTER);
      std::vector<Bag> entries;
      for (const auto& entry : static_cast<ValuesList*>(list)->items) entries.push_back(bagOf(entry.Get()));
      return queue(callback, context, [&store = store(), entries]() mutable {
        for (Bag& entry : entries) {
          const std::wstring id = entry.text(WPD_OBJECT_ID);
          entry.remove(WPD_OBJECT_ID);
          entry = writeProperties(store, store.node(id), entry);
          entry.set(WPD_OBJECT_ID, id);
        }
        return entries;
      });
    });
  }

  HRESULT Start(REFGUID context) override {
    return request(kRead, [&] {
      const auto operation = operations_.count(context.Data1) ? operations_[context.Data1].lock() : nullptr;
      require(operation && queued_.erase(context.Data1), E_INVALIDARG);
      return Background::run([operation, context] { operation->run(context); }), S_OK;
    });
  }

  HRESULT Cancel(REFGUID context) override {
    Lock lock(Hardware::monitor);
    if (const auto operation = operations_[context.Data1].lock()) operation->cancelled.set();
    queued_.erase(context.Data1);
    return S_OK;
  }

 private:
  using Work = std::function<std::vector<Bag>()>;

  struct Operation {
    ComPtr<Callback> callback;
    Work work;
    Flag cancelled;

    // After a cancel it says nothing more.
    void run(REFGUID context) {
      // Each callback is one more call to the device, and reports on 100 objects in all.
      constexpr size_t kEntriesInCallback = 200;
      callback->OnStart(context);
      std::vector<Bag> entries;
      const HRESULT status = guard([&] {
        Lock lock(Hardware::monitor);
        return entries = work(), S_OK;
      });
      const size_t step = std::clamp<size_t>(entries.size() / 2, 1, kEntriesInCallback);
      for (size_t at = 0; at < entries.size() && !cancelled.isSet(); at += step) {
        ++deviceCalls;
        if (const DWORD latency = faultNumber("latency")) Sleep(latency);
        const auto first = std::make_move_iterator(entries.begin() + at);
        const auto batch = valuesList({first, first + std::min(step, entries.size() - at)});
        callback->OnProgress(context, batch.Get());
        callback->OnProgress(context, valuesList({}).Get());
      }
      if (fault("endless-bulk")) cancelled.wait(INFINITE);
      if (!cancelled.isSet()) callback->OnEnd(context, static_cast<HRESULT>(faultNumber("bulk-status", status)));
    }
  };

  static std::optional<Keys> copyOf(IPortableDeviceKeyCollection* keys) {
    require(!keys || !fault("no-named-keys"), E_INVALIDARG);
    return keys ? std::optional(keysOf(keys)) : std::nullopt;
  }

  static std::vector<Bag> inParts(const std::vector<const Node*>& nodes, const std::optional<Keys>& keys) {
    std::vector<Bag> parts(nodes.size() * 2);
    for (size_t at = 0; at < nodes.size(); ++at) {
      Bag &first = parts[at], &second = parts[parts.size() - 1 - at];
      for (auto& entry : readProperties(*nodes[at], keys ? &*keys : nullptr)) {
        (first.size() <= second.size() ? first : second).push_back(std::move(entry));
      }
      first.set(WPD_OBJECT_ID, nodes[at]->id);
      second.set(WPD_OBJECT_ID, nodes[at]->id);
    }
    return parts;
  }

  HRESULT queue(Callback* callback, GUID* context, Work work) {
    require(callback && context, E_POINTER);
    *context = {++count_, 0xB01C, 0x4000, {0x80, 1, 2, 3, 4, 5, 6, 7}};
    auto operation = std::make_shared<Operation>();
    operation->callback = callback;
    operation->work = std::move(work);
    operations_[count_] = queued_[count_] = operation;
    return S_OK;
  }

  ULONG count_ = 0;
  std::map<ULONG, std::shared_ptr<Operation>> queued_;
  std::map<ULONG, std::weak_ptr<Operation>> operations_;
};
