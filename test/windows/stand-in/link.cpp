#include "link.h"

namespace {

struct Sink {
  Link* link;
  ComPtr<IPortableDeviceEventCallback> callback;
};

Monitor sinksMonitor;
auto& sinks = *new std::map<std::wstring, Sink>;

void checkCaller(const Link* link, const std::string& method) {
  APTTYPE type;
  APTTYPEQUALIFIER qualifier;
  if (FAILED(CoGetApartmentType(&type, &qualifier)) || type != APTTYPE_MTA || qualifier != APTTYPEQUALIFIER_NONE) {
    complain(method + " came from a thread that has not joined the multithreaded apartment");
  }
  if (insideCallback) complain(method + " came from inside a callback");
  if (link && link->thread != GetCurrentThreadId()) complain(method + " came from a second thread");
}

HRESULT unpluggedCode() { return static_cast<HRESULT>(faultNumber("code", static_cast<ULONG>(kUnplugged))); }

void playFaults(const std::string& method, Flag& cancelled) {
  if (const DWORD latency = faultNumber("latency")) Sleep(latency);
  if (Hardware::bytesMoved < faultNumber("after")) return;
  if (faultText("fail") == method) throw Failure{static_cast<HRESULT>(faultNumber("code", 0x80004005))};
  if (faultText("unplug") == method) {
    Hardware::unplugged = true;
    Link::broadcast(&Store::phone(), {{WPD_EVENT_PARAMETER_EVENT_ID, WPD_EVENT_DEVICE_REMOVED}});
    throw Failure{unpluggedCode()};
  }
  if (faultText("stall") == method) {
    // A Cancel that came before the call is lost.
    cancelled.set(false);
    leaveMark(L".stalled");
    if (cancelled.wait(faultNumber("for", INFINITE))) throw Failure{kCancelled};
  }
  if (faultText("hang") == method) {
    leaveMark(L".stalled");
    Sleep(faultNumber("for", INFINITE));
  }
}

}  // namespace

void admit(Link* link, int need, const std::string& method, Flag& cancelled) {
  checkCaller(link, method);
  require(method == "Open" || (link && link->open), kNotOpen);
  if (need == kLocal) return;
  ++deviceCalls;
  require(!Hardware::unplugged, unpluggedCode());
  require(!Hardware::passingOn || method == "SendCommand" || (need & kOwnStream), win32(ERROR_BUSY));
  if (link && !(need & kOwnStream) && Hardware::streaming) {
    // Microsoft's sample reads a name at this point, which works only if the driver has it in its cache.
    require(method == "GetValues", win32(ERROR_BUSY));
    complain("GetValues came while a stream was open");
  }
  require((need & kWrite) != kWrite || !link->readOnly, E_ACCESSDENIED);
  playFaults(method, cancelled);
}

std::wstring Link::advise(IPortableDeviceEventCallback* callback) {
  static int count = 0;
  require(callback, E_POINTER);
  Lock lock(sinksMonitor);
  return sinks.emplace(L"cookie " + std::to_wstring(++count), Sink{this, callback}).first->first;
}

HRESULT Link::unadvise(const std::wstring& cookie) {
  Lock lock(sinksMonitor);
  const auto found = sinks.find(cookie);
  if (found == sinks.end() || found->second.link != this) return E_INVALIDARG;
  if (const DWORD delay = faultNumber("late-events")) {
    Thread([delay, callback = found->second.callback] {
      Sleep(delay);
      callback->OnEvent(values({{WPD_EVENT_PARAMETER_EVENT_ID, WPD_EVENT_DEVICE_RESET}}).Get());
      leaveMark(L".late");
    });
  }
  sinks.erase(found);
  return S_OK;
}

void Link::close() {
  if (!open.exchange(false)) return;
  Background::drain();
  if (Hardware::passingOn && !Hardware::unplugged) complain("A connection was closed in an MTP transfer");
  Lock lock(sinksMonitor);
  for (auto sink = sinks.begin(); sink != sinks.end();) {
    if (sink->second.link == this) complain("A connection was closed with no Unadvise");
    sink = sink->second.link == this ? sinks.erase(sink) : std::next(sink);
  }
}

void Link::broadcast(const Store* store, Bag event) {
  Lock lock(sinksMonitor);
  for (const auto& [cookie, sink] : sinks) {
    if (&sink.link->store != store) continue;
    Background::runInTurn([event, callback = sink.callback] { callback->OnEvent(values(event).Get()); });
  }
}
