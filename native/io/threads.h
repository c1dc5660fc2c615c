// A thread and a monitor. They call pthreads directly because std::thread and std::condition_variable
// would tie a prebuild to the glibc and libstdc++ of the machine that built it.
#pragma once

#include <functional>
#include <utility>

#ifdef _WIN32
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>
#else
#include <pthread.h>
#endif

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SEQLANE_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SEQLANE_SANITIZED
#endif
#endif

// glibc 2.34 gave these two new version tags; the first tags name the same code. Sanitizers must be left to
// intercept the plain names.
#if defined(__GLIBC__) && !defined(SEQLANE_SANITIZED)
#if defined(__x86_64__)
__asm__(".symver pthread_create,pthread_create@GLIBC_2.2.5");
__asm__(".symver pthread_join,pthread_join@GLIBC_2.2.5");
#elif defined(__aarch64__)
__asm__(".symver pthread_create,pthread_create@GLIBC_2.17");
__asm__(".symver pthread_join,pthread_join@GLIBC_2.17");
#endif
#endif

namespace seqlane {

// Joined when destroyed, so the owner must tell the body to stop first.
class Thread {
 public:
  Thread() = default;
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  ~Thread() { join(); }

  // Runs `body`, which must not throw. False if the system has no thread to give, or this one is running.
  bool start(std::function<void()> body) {
    if (started_) return false;
    body_ = std::move(body);
#ifdef _WIN32
    try {
      handle_ = std::thread([this] { body_(); });
      started_ = true;
    } catch (const std::system_error&) {
    }
#else
    const auto run = [](void* self) -> void* {
      static_cast<Thread*>(self)->body_();
      return nullptr;
    };
    started_ = pthread_create(&handle_, nullptr, run, this) == 0;
#endif
    return started_;
  }

  // True from a successful `start` until `join`.
  bool started() const { return started_; }

  void join() {
    if (!started_) return;
#ifdef _WIN32
    handle_.join();
#else
    pthread_join(handle_, nullptr);
#endif
    started_ = false;
  }

 private:
  std::function<void()> body_;
  bool started_ = false;
#ifdef _WIN32
  std::thread handle_;
#else
  pthread_t handle_{};
#endif
};

// A mutex with one condition. `wait` needs the lock, and may return without cause.
class Monitor {
 public:
  Monitor() = default;
  Monitor(const Monitor&) = delete;
  Monitor& operator=(const Monitor&) = delete;

#ifdef _WIN32
  void lock() { mutex_.lock(); }
  void unlock() { mutex_.unlock(); }
  void wait() { condition_.wait(mutex_); }
  void notifyAll() { condition_.notify_all(); }

 private:
  std::mutex mutex_;
  std::condition_variable_any condition_;
#else
  ~Monitor() {
    pthread_cond_destroy(&condition_);
    pthread_mutex_destroy(&mutex_);
  }
  void lock() { pthread_mutex_lock(&mutex_); }
  void unlock() { pthread_mutex_unlock(&mutex_); }
  void wait() { pthread_cond_wait(&condition_, &mutex_); }
  void notifyAll() { pthread_cond_broadcast(&condition_); }

 private:
  pthread_mutex_t mutex_ = PTHREAD_MUTEX_INITIALIZER;
  pthread_cond_t condition_ = PTHREAD_COND_INITIALIZER;
#endif
};

// Holds a monitor's lock for a scope.
class Locked {
 public:
  explicit Locked(Monitor& monitor) : monitor_(monitor) { monitor_.lock(); }
  Locked(const Locked&) = delete;
  Locked& operator=(const Locked&) = delete;
  ~Locked() { monitor_.unlock(); }

 private:
  Monitor& monitor_;
};

// Gives up a held lock for a scope.
class Unlocked {
 public:
  explicit Unlocked(Monitor& monitor) : monitor_(monitor) { monitor_.unlock(); }
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked() { monitor_.lock(); }

 private:
  Monitor& monitor_;
};

}  // namespace seqlane
