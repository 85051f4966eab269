// Loaded into the lab's responder, this makes it think for 5 ms before each transaction, as a phone does.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

ssize_t read(int file, void* buffer, size_t size) {
  static ssize_t (*realRead)(int, void*, size_t);
  if (!realRead) realRead = dlsym(RTLD_NEXT, "read");
  const ssize_t length = realRead(file, buffer, size);
  const unsigned char commandHeader[] = {length, 0, 0, 0, 1, 0};
  if (length >= 12 && length <= 32 && memcmp(buffer, commandHeader, sizeof commandHeader) == 0) usleep(5000);
  return length;
}
