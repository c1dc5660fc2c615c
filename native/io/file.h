#pragma once

#include <cstddef>
#include <cstdint>

namespace seqlane {

// A file descriptor, or a HANDLE on Windows.
using FileHandle = intptr_t;
constexpr FileHandle kNoFile = -1;

// The file behind a descriptor of the JavaScript runtime, or `kNoFile` if the runtime can't tell. Reading
// that fails, and after any failure JavaScript reads for itself.
FileHandle fileOfDescriptor(int descriptor);

// Reads once at `position`. Returns the count, 0 at the end, or -1 on any error.
ptrdiff_t readAt(FileHandle file, uint8_t* target, size_t size, uint64_t position);

// A second handle to the same open file, or `kNoFile`.
FileHandle duplicateFile(FileHandle file);

void closeFile(FileHandle file);

}  // namespace seqlane
