// The faults that a test asks for, and what the stand-in reports back. docs/windows.md lists both.
#pragma once
#include <atomic>

#include "threads.h"

std::wstring environment(const wchar_t* name);

// Replaces them all, from a list such as "no-seek,stall=Read,after=1000".
void setFaults(const std::wstring& list);
bool fault(const std::string& name);
std::string faultText(const std::string& name);
ULONGLONG faultNumber(const std::string& name, ULONGLONG otherwise = 0);

inline std::atomic<long> liveObjects{0};
inline std::atomic<long> deviceCalls{0};

// Records a breach of WPD's rules that real WPD might punish only now and then.
void complain(const std::string& what);

// A string that the client must free.
LPWSTR handOut(const std::wstring& text);

// Creates an empty file beside the report, for a test to wait on.
void leaveMark(const wchar_t* suffix);

void startInspection();
void writeReport();
