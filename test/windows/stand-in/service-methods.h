// IPortableDeviceServiceMethods. Every other completion arrives before InvokeAsync returns; none follows a cancel.
#pragma once
#include "service-capabilities.h"

class Methods : public Remote<IPortableDeviceServiceMethods> {
 public:
  using Remote::Remote;
  using Callback = IPortableDeviceServiceMethodCallback;

  HRESULT Invoke(REFGUID method, IPortableDeviceValues* parameters, IPortableDeviceValues** results) override {
    return request(needOf(method), [&] {
      const auto answer = values(run(method, parameters));
      return results ? give(results, answer) : S_OK;
    });
  }

  HRESULT InvokeAsync(REFGUID method, IPortableDeviceValues* parameters, Callback* given) override {
    const auto invocation = std::make_shared<Invocation>();
    const DWORD duration = faultNumber("method-time");
    const HRESULT started = request(needOf(method), [&] {
      invocations_.emplace_back(given, invocation);
      Background::run([invocation, duration, results = run(method, parameters), callback = ComPtr<Callback>(given)] {
        if (duration > 0) leaveMark(L".stalled");
        if (!invocation->cancelled.wait(duration) && callback) {
          Link::broadcast(&Store::contacts(), {{WPD_EVENT_PARAMETER_EVENT_ID, WPD_EVENT_SERVICE_METHOD_COMPLETE},
                                               {WPD_EVENT_PARAMETER_SERVICE_METHOD_CONTEXT, L"the driver's own"}});
          const auto status = static_cast<HRESULT>(faultNumber("method-status"));
          callback->OnComplete(status, results.empty() ? nullptr : values(results).Get());
        }
        invocation->done.set();
      });
      return S_OK;
    });
    if (SUCCEEDED(started) && duration == 0 && ++count_ % 2 == 0) invocation->done.wait(INFINITE);
    return started;
  }

  HRESULT Cancel(Callback* callback) override {
    if (!callback) Remote::Cancel();
    Lock lock(Hardware::monitor);
    for (const auto& [owner, weak] : invocations_) {
      const auto invocation = weak.lock();
      if (invocation && (!callback || callback == owner)) invocation->cancelled.set();
    }
    return S_OK;
  }

 private:
  struct Invocation {
    Flag cancelled, done;
  };

  static int needOf(REFGUID method) { return method == kAddUp ? kRead : kWrite; }

  Bag run(REFGUID method, IPortableDeviceValues* parameters) {
    if (method == METHOD_SyncSvc_BeginSync || method == METHOD_SyncSvc_EndSync) return {};
    require(method == kAddUp, win32(ERROR_NOT_SUPPORTED));
    require(parameters, E_INVALIDARG);
    const Bag& given = bagOf(parameters);
    const int total = given.get(kStep, VT_UI4).ulVal + given.get(kTotal, VT_UI4).ulVal;
    require(given.find(kStep) < given.find(kTotal), static_cast<HRESULT>(0x802A00CC));
    return {{kCount, static_cast<int>(node(Store::kServiceId).children.size())}, {kTotal, total}};
  }

  std::vector<std::pair<Callback*, std::weak_ptr<Invocation>>> invocations_;
  unsigned count_ = 0;
};
