#pragma once

#include <cstdint>
#include <vector>

namespace takt {

/// Things that an agent keeps for a while and finds again by a token. A closed slot is reused with
/// its old contents and capacity, so that once it has grown nothing allocates. No token is given
/// twice.
template <typename Item>
class Slots {
 public:
  /// References to other items do not survive it.
  std::uint64_t open() {
    if (free_.empty()) {
      free_.push_back(static_cast<std::uint32_t>(slots_.size()));
      slots_.emplace_back();
    }
    const std::uint32_t index = free_.back();
    free_.pop_back();
    Slot& slot = slots_[index];
    slot.token = std::uint64_t{++slot.uses} << 32U | index;
    return slot.token;
  }

  /// Null once it is closed.
  Item* find(std::uint64_t token) {
    const auto index = static_cast<std::uint32_t>(token);
    const bool is_open = token != 0 && index < slots_.size() && slots_[index].token == token;
    return is_open ? &slots_[index].item : nullptr;
  }

  /// For a token that is open.
  Item& operator[](std::uint64_t token) { return slots_[static_cast<std::uint32_t>(token)].item; }

  void close(std::uint64_t token) {
    const auto index = static_cast<std::uint32_t>(token);
    slots_[index].token = 0;
    free_.push_back(index);
  }

  /// Closes each open item for which `done(item)` is true.
  template <typename Done>
  void close_each(const Done& done) {
    for (Slot& slot : slots_) {
      if (slot.token != 0 && done(slot.item)) close(slot.token);
    }
  }

  template <typename Visit>
  void each(const Visit& visit) const {
    for (const Slot& slot : slots_) {
      if (slot.token != 0) visit(slot.item);
    }
  }

  bool empty() const { return free_.size() == slots_.size(); }

 private:
  struct Slot {
    std::uint64_t token = 0;
    std::uint32_t uses = 0;
    Item item;
  };

  std::vector<Slot> slots_;
  std::vector<std::uint32_t> free_;
};

}  // namespace takt
