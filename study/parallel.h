#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace takt {

/// Calls `work` for each index below `count`, on up to `threads` threads, including the calling
/// one. 0 means one thread per core. After each call, it calls `on_done` on the same thread, under
/// a lock.
///
/// After an exception, no more work starts. The first exception is rethrown once all threads have
/// finished.
inline void in_parallel(
    std::size_t count, int threads, const std::function<void(std::size_t)>& work,
    const std::function<void(std::size_t)>& on_done = [](std::size_t) {}) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  const auto run_worker = [&] {
    try {
      for (std::size_t index = next++; index < count; index = next++) {
        work(index);
        const std::scoped_lock lock(mutex);
        on_done(index);
      }
    } catch (...) {
      next = count;
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };
  {
    const std::size_t wanted = threads > 0 ? threads : std::thread::hardware_concurrency();
    std::vector<std::jthread> workers(std::max<std::size_t>(std::min(wanted, count), 1) - 1);
    for (std::jthread& worker : workers) worker = std::jthread(run_worker);
    run_worker();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace takt
