// Lets a decoder read ahead from a pipe without depending on its producer, which may be waiting on another.
#pragma once

#ifndef _WIN32
#include <fcntl.h>
#include <poll.h>
#endif

namespace seqlane {

// Whether a read of the descriptor would return at once, after waiting at most so long. False on Windows.
inline bool awaitBytes([[maybe_unused]] int descriptor, [[maybe_unused]] int milliseconds) {
#ifdef _WIN32
  return false;
#else
  pollfd request{descriptor, POLLIN, 0};
  if (poll(&request, 1, 0) <= 0) {
#ifdef F_SETPIPE_SZ
    // In a larger pipe the producer gets further ahead. A refusal only costs speed.
    constexpr int kPipeSize = 1024 * 1024;
    if (fcntl(descriptor, F_GETPIPE_SZ) < kPipeSize) fcntl(descriptor, F_SETPIPE_SZ, kPipeSize);
#endif
    if (poll(&request, 1, milliseconds) <= 0) return false;
  }
  return (request.revents & (POLLIN | POLLHUP)) != 0;
#endif
}

}  // namespace seqlane
