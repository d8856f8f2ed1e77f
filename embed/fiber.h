#pragma once

#include <ucontext.h>

#include <exception>
#include <functional>

namespace takt::embed {

/// Runs a function on a stack of its own, so that it can pause deep inside other calls. It runs
/// only within `resume`, on the caller's thread. Unlike a thread, it therefore survives a fork, and
/// cannot outlive its owner.
class Fiber {
 public:
  /// The body does not start yet. It must let exceptions of unknown types pass.
  explicit Fiber(std::function<void()> body);
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;
  /// If the body has paused, an exception from `pause` unwinds it.
  ~Fiber();

  /// Runs the body until it pauses or ends, and passes on any exception that ends it. It throws
  /// `std::logic_error` if the body is running or has ended.
  void resume();
  /// Only the body may call it, and not from a `catch` block.
  void pause();

 private:
  enum class State { fresh, running, paused, ended };

  static void enter(unsigned high, unsigned low);

  std::function<void()> body_;
  void* stack_;
  ucontext_t inside_{};
  ucontext_t outside_{};
  State state_ = State::fresh;
  bool is_abandoned_ = false;
  std::exception_ptr failure_;
};

}  // namespace takt::embed
