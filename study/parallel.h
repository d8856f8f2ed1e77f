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

/// Calls `work` for each index below `count`, on up to `threads` threads (0 is one a core), and
/// after each `then`, one at a time. The first exception stops the rest, and is thrown again.
inline void in_parallel(
    std::size_t count, int threads, const std::function<void(std::size_t)>& work,
    const std::function<void(std::size_t)>& then = [](std::size_t) {}) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  const auto take_turns = [&] {
    try {
      for (std::size_t index = next++; index < count; index = next++) {
        work(index);
        const std::scoped_lock lock(mutex);
        then(index);
      }
    } catch (...) {
      next = count;
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
    }
  };
  {
    const std::size_t wanted = threads > 0 ? threads : std::thread::hardware_concurrency();
    std::vector<std::jthread> helpers(std::max<std::size_t>(std::min(wanted, count), 1) - 1);
    for (std::jthread& helper : helpers) helper = std::jthread(take_turns);
    take_turns();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace takt
