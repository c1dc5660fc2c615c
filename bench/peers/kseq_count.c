// Counts records and bases with kseq.h, at its fastest: read() in place of zlib, and the floor's buffer.
#include <fcntl.h>
#include <htslib/kseq.h>
#include <stdio.h>
#include <unistd.h>

// KSEQ_INIT, but for its fixed buffer of 16 KiB.
KSTREAM_INIT(int, read, 262144)
__KSEQ_TYPE(int)
__KSEQ_BASIC(static, int)
__KSEQ_READ(static)

int main(int count, char** arguments) {
  const int descriptor = count == 2 ? open(arguments[1], O_RDONLY) : -1;
  if (descriptor < 0) {
    fputs("usage: kseq_count FILE\n", stderr);
    return 2;
  }
  kseq_t* const reader = kseq_init(descriptor);
  long long records = 0;
  long long bases = 0;
  int length = 0;
  for (; (length = kseq_read(reader)) >= 0; records++) bases += length;
  kseq_destroy(reader);
  printf("{\"counts\": {\"records\": %lld, \"bases\": %lld}}\n", records, bases);
  return length == -1 ? 0 : 1;
}
