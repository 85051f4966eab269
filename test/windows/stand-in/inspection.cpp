#include "inspection.h"

#include <cstdio>
#include <map>
#include <set>

#include "object.h"

namespace {

struct Inspection {
  Monitor monitor;
  std::map<std::string, std::string> faults;
  std::set<std::string> complaints;
  std::set<void*> strings;
  const std::wstring reportPath = environment(L"WPD_STAND_IN_REPORT");
};

Inspection& inspection() {
  static auto* instance = new Inspection;
  return *instance;
}

// Sees every CoTaskMemFree in the process.
struct StringSpy : Object<IMallocSpy> {
  StringSpy() { --liveObjects; }

  void* PreFree(void* block, BOOL) override {
    Lock lock(inspection().monitor);
    inspection().strings.erase(block);
    return block;
  }

  SIZE_T PreAlloc(SIZE_T size) override { return size; }
  void* PostAlloc(void* block) override { return block; }
  void PostFree(BOOL) override {}
  SIZE_T PreRealloc(void* block, SIZE_T size, void** moved, BOOL) override { return *moved = block, size; }
  void* PostRealloc(void* block, BOOL) override { return block; }
  void* PreGetSize(void* block, BOOL) override { return block; }
  SIZE_T PostGetSize(SIZE_T size, BOOL) override { return size; }
  void* PreDidAlloc(void* block, BOOL) override { return block; }
  int PostDidAlloc(void*, BOOL, int answer) override { return answer; }
  void PreHeapMinimize() override {}
  void PostHeapMinimize() override {}
};

}  // namespace

std::wstring environment(const wchar_t* name) {
  wchar_t value[4096];
  const DWORD length = GetEnvironmentVariableW(name, value, ARRAYSIZE(value));
  return {value, length < ARRAYSIZE(value) ? length : 0};
}

void setFaults(const std::wstring& list) {
  const std::string text(list.begin(), list.end());
  Lock lock(inspection().monitor);
  inspection().faults.clear();
  for (size_t start = 0, end; start < text.size(); start = end + 1) {
    end = std::min(text.find(',', start), text.size());
    const std::string item = text.substr(start, end - start);
    const size_t equals = item.find('=');
    inspection().faults[item.substr(0, equals)] = equals == item.npos ? "1" : item.substr(equals + 1);
  }
}

std::string faultText(const std::string& name) {
  Lock lock(inspection().monitor);
  const auto found = inspection().faults.find(name);
  return found == inspection().faults.end() ? "" : found->second;
}

bool fault(const std::string& name) { return !faultText(name).empty(); }

ULONGLONG faultNumber(const std::string& name, ULONGLONG otherwise) {
  return fault(name) ? std::strtoull(faultText(name).c_str(), nullptr, 0) : otherwise;
}

void complain(const std::string& what) {
  Lock lock(inspection().monitor);
  inspection().complaints.insert(what);
}

LPWSTR handOut(const std::wstring& text) {
  LPWSTR copy = allocateString(text);
  Lock lock(inspection().monitor);
  if (!inspection().reportPath.empty()) inspection().strings.insert(copy);
  return copy;
}

void leaveMark(const wchar_t* suffix) {
  if (inspection().reportPath.empty()) return;
  if (FILE* file = _wfopen((inspection().reportPath + suffix).c_str(), L"w")) std::fclose(file);
}

void startInspection() {
  setFaults(environment(L"WPD_STAND_IN_FAULTS"));
  if (!inspection().reportPath.empty()) check(CoRegisterMallocSpy(new StringSpy));
}

// Runs at exit, when the other threads are gone, so it takes no lock.
void writeReport() {
  FILE* file = _wfopen(inspection().reportPath.c_str(), L"w");
  if (!file) return;
  std::string complaints;
  for (const auto& complaint : inspection().complaints)
    complaints += (complaints.empty() ? "\"" : ",\"") + complaint + '"';
  std::fprintf(file, R"({"liveObjects":%ld,"unfreedStrings":%d,"complaints":[%s],"calls":%ld})", liveObjects.load(),
               static_cast<int>(inspection().strings.size()), complaints.c_str(), deviceCalls.load());
  std::fclose(file);
}
