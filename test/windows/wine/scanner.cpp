// Holds a fresh file as a virus scanner does, so that it can be neither renamed nor deleted: scanner PATTERN
// MILLISECONDS
#include <windows.h>

#include <cstdio>
#include <cstdlib>

int main(int, char** arguments) {
  CreateDirectoryA("../scanning", nullptr);
  WIN32_FIND_DATAA found;
  HANDLE search;
  while ((search = FindFirstFileA(arguments[1], &found)) == INVALID_HANDLE_VALUE) Sleep(5);
  FindClose(search);
  const HANDLE file = CreateFileA(found.cFileName, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr,
                                  OPEN_EXISTING, 0, nullptr);
  if (file == INVALID_HANDLE_VALUE) return 1;
  Sleep(std::atoi(arguments[2]));
  // Shows that the hold was real, and lasted.
  std::printf(DeleteFileA(found.cFileName) ? "not held" : GetLastError() == ERROR_SHARING_VIOLATION ? "held" : "gone");
  return 0;
}
