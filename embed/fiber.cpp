#include "embed/fiber.h"

#include <sys/mman.h>

#include <bit>
#include <cerrno>
#include <cstdint>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace takt::embed {
namespace {

/// As much as a thread has. Only the pages that are used take memory.
constexpr std::size_t kStackBytes = std::size_t{8} << 20U;
constexpr std::size_t kGuardBytes = std::size_t{64} << 10U;

struct Abandoned {};

}  // namespace

Fiber::Fiber(std::function<void()> body)
    : body_(std::move(body)),
      stack_(mmap(nullptr, kStackBytes, PROT_READ | PROT_WRITE,
                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK | MAP_NORESERVE, -1, 0)) {
  if (stack_ == MAP_FAILED)
    throw std::system_error(errno, std::generic_category(), "cannot allocate a stack");
  mprotect(stack_, kGuardBytes, PROT_NONE);
  getcontext(&inside_);
  inside_.uc_stack.ss_sp = stack_;
  inside_.uc_stack.ss_size = kStackBytes;
  inside_.uc_link = &outside_;
  // `makecontext` passes only ints.
  const std::uint64_t address = std::bit_cast<std::uintptr_t>(this);
  makecontext(&inside_, reinterpret_cast<void (*)()>(&Fiber::enter), 2,
              static_cast<unsigned>(address >> 32U), static_cast<unsigned>(address));
}

Fiber::~Fiber() {
  is_abandoned_ = true;
  if (state_ == State::paused) swapcontext(&outside_, &inside_);
  munmap(stack_, kStackBytes);
}

void Fiber::enter(unsigned high, unsigned low) {
  Fiber& fiber =
      *std::bit_cast<Fiber*>(static_cast<std::uintptr_t>(std::uint64_t{high} << 32U | low));
  try {
    fiber.body_();
  } catch (...) {
    fiber.failure_ = std::current_exception();
  }
  fiber.state_ = State::ended;
}

void Fiber::resume() {
  if (state_ == State::running || state_ == State::ended)
    throw std::logic_error(state_ == State::ended ? "the run has ended" : "the run is in a step");
  state_ = State::running;
  swapcontext(&outside_, &inside_);
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Fiber::pause() {
  state_ = State::paused;
  swapcontext(&inside_, &outside_);
  if (is_abandoned_) throw Abandoned();
}

}  // namespace takt::embed
