#pragma once
#include <dlfcn.h>

#include <string>

// The C library's own function of that name.
#define REAL(name)                                                                   \
  ([] {                                                                              \
    static auto real = reinterpret_cast<decltype(&::name)>(dlsym(RTLD_NEXT, #name)); \
    return real;                                                                     \
  }())

// The path in the lab's folder, if it is one of USB's, and else itself.
std::string redirect(const char* path);
// Empty if there is no such file.
std::string readLabFile(const std::string& path);
