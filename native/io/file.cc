#include "io/file.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#endif

namespace seqlane {

#ifdef _WIN32

ptrdiff_t readAt(FileHandle file, uint8_t* target, size_t size, uint64_t position) {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(position);
  place.OffsetHigh = static_cast<DWORD>(position >> 32);
  DWORD count = 0;
  if (ReadFile(reinterpret_cast<HANDLE>(file), target, static_cast<DWORD>(size), &count, &place))
    return count;
  return GetLastError() == ERROR_HANDLE_EOF ? 0 : -1;
}

FileHandle duplicateFile(FileHandle file) {
  HANDLE copy = nullptr;
  const HANDLE process = GetCurrentProcess();
  const bool copied = DuplicateHandle(process, reinterpret_cast<HANDLE>(file), process, &copy, 0, FALSE,
                                      DUPLICATE_SAME_ACCESS);
  return copied ? reinterpret_cast<FileHandle>(copy) : kNoFile;
}

void closeFile(FileHandle file) { CloseHandle(reinterpret_cast<HANDLE>(file)); }

#else

ptrdiff_t readAt(FileHandle file, uint8_t* target, size_t size, uint64_t position) {
  for (;;) {
    const ptrdiff_t count = pread(static_cast<int>(file), target, size, static_cast<off_t>(position));
    if (count >= 0 || errno != EINTR) return count;
  }
}

FileHandle duplicateFile(FileHandle file) { return fcntl(static_cast<int>(file), F_DUPFD_CLOEXEC, 0); }

void closeFile(FileHandle file) { close(static_cast<int>(file)); }

#endif

}  // namespace seqlane
