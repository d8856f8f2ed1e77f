#pragma once

#include <cxxabi.h>
#include <nanobind/nanobind.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <future>
#include <memory>
#include <thread>
#include <utility>

// How long work shares the Python interpreter: its lock, the GIL, and its signals. Every function
// here must be called with the GIL.

namespace takt::python {

namespace nb = nanobind;

/// Calls `call`, which may take the GIL. Once Python is exiting, that ends a daemon thread by
/// unwinding its stack, which would free objects without the GIL. So the thread stops here instead.
template <typename Call>
auto parking_at_exit(const Call& call) {
  try {
    return call();
  } catch (const abi::__forced_unwind&) {
    while (true) pause();
  }
}

/// For work that keeps the GIL. It lets other threads have a turn, runs Python's signal handlers,
/// and throws what they raise, such as `KeyboardInterrupt`.
inline void yield_to_python() {
  // A waiting thread claims the GIL only after 5 ms without a release. More frequent releases would
  // keep it waiting, because this thread is quicker to take the GIL back.
  constexpr std::chrono::milliseconds kInterval{20};
  thread_local std::chrono::steady_clock::time_point last_release;
  if (std::chrono::steady_clock::now() - last_release >= kInterval) {
    parking_at_exit([] { PyEval_RestoreThread(PyEval_SaveThread()); });
    last_release = std::chrono::steady_clock::now();
  }
  if (parking_at_exit(PyErr_CheckSignals) != 0) throw nb::python_error();
}

/// Tells work on another thread that nobody waits for it any more.
class Interruption {
 public:
  void request() const { *is_requested_ = true; }
  bool is_requested() const { return *is_requested_; }
  void throw_if_requested() const {
    if (is_requested()) throw std::runtime_error("interrupted");
  }

 private:
  std::shared_ptr<std::atomic<bool>> is_requested_ = std::make_shared<std::atomic<bool>>();
};

/// Returns `work(interruption)`, and releases the GIL meanwhile. Python handles signals only on its
/// main thread, so this thread watches them while another does the work.
///
/// After Ctrl-C it waits briefly for the work to stop, and otherwise leaves it to stop by itself.
/// So `work` must own all that it uses, and hold no Python object.
template <typename Work>
auto without_gil(Work work) {
  using namespace std::chrono_literals;
  const Interruption interruption;
  std::packaged_task<decltype(work(interruption))(Interruption)> task(std::move(work));
  auto result = task.get_future();
  std::thread worker(std::move(task), interruption);
  const auto is_done_within = [&](std::chrono::milliseconds time) {
    PyThreadState* state = PyEval_SaveThread();
    const bool is_done = result.wait_for(time) == std::future_status::ready;
    if (is_done) worker.join();
    parking_at_exit([&] { PyEval_RestoreThread(state); });
    return is_done;
  };
  while (!is_done_within(50ms)) {
    if (parking_at_exit(PyErr_CheckSignals) == 0) continue;
    const nb::python_error raised;
    interruption.request();
    if (!is_done_within(1000ms)) worker.detach();
    throw nb::python_error(raised);
  }
  return result.get();
}

}  // namespace takt::python
