// The files behind the stand-in's storage.
#pragma once
#include "value.h"

// Not ERROR_FILE_NOT_FOUND, which from WPD means that the device is gone.
inline void checkDisk(bool succeeded) {
  const DWORD code = GetLastError();
  require(succeeded, code == ERROR_FILE_NOT_FOUND || code == ERROR_PATH_NOT_FOUND ? kNotFound : win32(code));
}

class File {
 public:
  File(const std::wstring& path, DWORD access, DWORD disposition)
      : handle(CreateFileW(path.c_str(), access, FILE_SHARE_READ, nullptr, disposition, FILE_FLAG_BACKUP_SEMANTICS,
                           nullptr)) {
    checkDisk(handle != INVALID_HANDLE_VALUE);
  }
  File(const File&) = delete;
  ~File() { CloseHandle(handle); }

  const HANDLE handle;
};

// A date is the wall clock's, in whole seconds.
inline Value dateOf(const FILETIME& time) {
  SYSTEMTIME universal, local;
  DATE date = 0;
  FileTimeToSystemTime(&time, &universal);
  SystemTimeToTzSpecificLocalTime(nullptr, &universal, &local);
  SystemTimeToVariantTime(&local, &date);
  return {VT_DATE, date};
}

inline void stamp(const std::wstring& path, DATE date) {
  SYSTEMTIME universal, local;
  FILETIME time;
  require(VariantTimeToSystemTime(date, &local), E_INVALIDARG);
  TzSpecificLocalTimeToSystemTime(nullptr, &local, &universal);
  SystemTimeToFileTime(&universal, &time);
  checkDisk(SetFileTime(File(path, FILE_WRITE_ATTRIBUTES, OPEN_EXISTING).handle, nullptr, nullptr, &time));
}

inline std::vector<WIN32_FIND_DATAW> findFiles(const std::wstring& pattern) {
  std::vector<WIN32_FIND_DATAW> found;
  WIN32_FIND_DATAW entry;
  const HANDLE search = FindFirstFileW(pattern.c_str(), &entry);
  if (search == INVALID_HANDLE_VALUE) return found;
  do {
    if (wcscmp(entry.cFileName, L".") != 0 && wcscmp(entry.cFileName, L"..") != 0) found.push_back(entry);
  } while (FindNextFileW(search, &entry));
  FindClose(search);
  return found;
}
