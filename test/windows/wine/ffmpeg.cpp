// Stands for ffmpeg.exe: it names its encoders, and "converts" by copying its input to its output.
#include <windows.h>

#include <cstdio>
#include <string>

int wmain(int count, wchar_t** arguments) {
  const std::wstring prefix = L"file:", output = arguments[count - 1];
  if (output == L"-encoders") return std::puts("libmp3lame aac libopus") < 0;
  std::wstring input;
  for (int at = 1; at + 1 < count; at++) {
    if (arguments[at] == std::wstring(L"-i")) input = arguments[at + 1];
  }
  if (input.find(prefix) != 0 || output.find(prefix) != 0) return 2;
  return !CopyFileW(input.c_str() + prefix.size(), output.c_str() + prefix.size(), FALSE);
}
