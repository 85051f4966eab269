// bcryptprimitives.dll, which ffi-rs imports and Wine 8 lacks.
#include <windows.h>

// RtlGenRandom, by the name that advapi32.dll exports.
extern "C" BOOLEAN WINAPI SystemFunction036(void* buffer, ULONG size);

extern "C" __declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE* buffer, SIZE_T size) {
  return SystemFunction036(buffer, static_cast<ULONG>(size));
}
