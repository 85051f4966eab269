// Leads /sys/bus/usb and /dev/bus/usb to the lab's folder, in each call by which the programs reach them.
#include "paths.h"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <sstream>

#include "device.h"
#include "usbfs.h"

static bool startsWith(const char* text, const char* start) { return strncmp(text, start, strlen(start)) == 0; }

const std::string& labFolder() {
  // Other threads may still ask while the program exits.
  static const auto* folder = new std::string(getenv("USBFS_LAB"));
  return *folder;
}

std::string redirect(const char* path) {
  return startsWith(path, "/sys/bus/usb") || startsWith(path, "/dev/bus/usb") ? labFolder() + path : path;
}

std::string readLabFile(const std::string& path) {
  std::ostringstream contents;
  contents << std::ifstream(labFolder() + path).rdbuf();
  return contents.str();
}

static int openFile(const char* path, int flags, mode_t mode) {
  bool isNode = startsWith(path, "/dev/bus/usb/") && (flags & O_ACCMODE) == O_RDWR;
  return isNode && access(path, F_OK) == 0 ? openNode() : REAL(open64)(redirect(path).c_str(), flags, mode);
}

extern "C" {
int open64(const char* path, int flags, ...) {
  va_list more;
  va_start(more, flags);
  mode_t mode = va_arg(more, mode_t);
  va_end(more);
  return openFile(path, flags, mode);
}
int open(const char* path, int flags, ...) __attribute__((alias("open64")));
int __open_2(const char* path, int flags) { return openFile(path, flags, 0); }

FILE* fopen64(const char* path, const char* mode) { return REAL(fopen64)(redirect(path).c_str(), mode); }
DIR* opendir(const char* path) { return REAL(opendir)(redirect(path).c_str()); }
int access(const char* path, int mode) noexcept { return REAL(access)(redirect(path).c_str(), mode); }
long pathconf(const char* path, int name) noexcept { return REAL(pathconf)(redirect(path).c_str(), name); }

int scandir64(const char* path, dirent64*** entries, int (*filter)(const dirent64*),
              int (*compare)(const dirent64**, const dirent64**)) {
  return REAL(scandir64)(redirect(path).c_str(), entries, filter, compare);
}
}
