#include "io/file.h"

#include <algorithm>

#ifdef _WIN32
#include <windows.h>
#else
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#endif

namespace seqlane {

// macOS refuses to read over 2 GiB at once, and Windows counts in 32 bits.
constexpr size_t kLargestRead = size_t{1} << 30;

#ifdef _WIN32

// Descriptors belong to the C library inside the runtime, so only its libuv knows their handles. That is
// looked up, not imported, as Deno has none.
FileHandle fileOfDescriptor(int descriptor) {
  static const FARPROC found = GetProcAddress(GetModuleHandleW(nullptr), "uv_get_osfhandle");
  if (!found) return kNoFile;
  const auto handleOf = reinterpret_cast<HANDLE (*)(int)>(reinterpret_cast<void*>(found));
  return reinterpret_cast<FileHandle>(handleOf(descriptor));
}

// Unlike pread, this moves the file's own position.
ptrdiff_t readAt(FileHandle file, uint8_t* target, size_t size, uint64_t position) {
  if (file == kNoFile) return -1;
  size = std::min(size, kLargestRead);
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(position);
  place.OffsetHigh = static_cast<DWORD>(position >> 32);
  DWORD count = 0;
  if (ReadFile(reinterpret_cast<HANDLE>(file), target, static_cast<DWORD>(size), &count, &place))
    return count;
  return GetLastError() == ERROR_HANDLE_EOF ? 0 : -1;
}

FileHandle duplicateFile(FileHandle file) {
  // As a handle, -1 means this process.
  if (file == kNoFile) return kNoFile;
  HANDLE copy = nullptr;
  const HANDLE process = GetCurrentProcess();
  const bool copied = DuplicateHandle(process, reinterpret_cast<HANDLE>(file), process, &copy, 0, FALSE,
                                      DUPLICATE_SAME_ACCESS);
  return copied ? reinterpret_cast<FileHandle>(copy) : kNoFile;
}

void closeFile(FileHandle file) { CloseHandle(reinterpret_cast<HANDLE>(file)); }

#else

FileHandle fileOfDescriptor(int descriptor) { return descriptor; }

ptrdiff_t readAt(FileHandle file, uint8_t* target, size_t size, uint64_t position) {
  size = std::min(size, kLargestRead);
  for (;;) {
    const ptrdiff_t count = pread(static_cast<int>(file), target, size, static_cast<off_t>(position));
    if (count >= 0 || errno != EINTR) return count;
  }
}

FileHandle duplicateFile(FileHandle file) { return fcntl(static_cast<int>(file), F_DUPFD_CLOEXEC, 0); }

void closeFile(FileHandle file) { close(static_cast<int>(file)); }

#endif

}  // namespace seqlane
