#include "io/buffered_reader.h"

#include <cstring>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace seqlane {
namespace {

// Faulting in a chromosome's buffer 4 KiB at a time takes longer than reading and scanning it.
void preferHugePages([[maybe_unused]] uint8_t* bytes, [[maybe_unused]] size_t size) {
#ifdef MADV_HUGEPAGE
  constexpr size_t kHugePage = size_t{2} << 20;
  if (size < 4 * kHugePage) return;
  const size_t skipped = (kHugePage - reinterpret_cast<uintptr_t>(bytes) % kHugePage) % kHugePage;
  madvise(bytes + skipped, (size - skipped) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace

size_t compact(uint8_t* bytes, size_t start, size_t end) {
  const size_t length = end - start;
  const size_t front = (kAlignment - (reinterpret_cast<uintptr_t>(bytes) + length) % kAlignment) % kAlignment;
  std::memmove(bytes + front, bytes + start, length);
  return front;
}

void grow(const uint8_t* bytes, size_t start, size_t end, uint8_t* target, size_t targetSize) {
  preferHugePages(target, targetSize);
  if (end > start) std::memmove(target + start, bytes + start, end - start);
}

}  // namespace seqlane
