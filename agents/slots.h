#pragma once

#include <cstdint>
#include <vector>

#include "shop/check.h"

namespace takt {

/// A pool of items that an agent keeps for a while and finds again by a token, which can travel in
/// a message or an alarm. A token is never 0 and is not issued twice, so a late message cannot find
/// another item. Closed slots are reused, so nothing is allocated once the pool has grown.
template <typename Item>
class Slots {
 public:
  /// Opens a slot and returns its token. The item may still have the contents of its last use.
  /// References to other items become invalid.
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

  /// Returns null if the token is closed, or was never issued.
  Item* find(std::uint64_t token) {
    const auto index = static_cast<std::uint32_t>(token);
    const bool is_open = token != 0 && index < slots_.size() && slots_[index].token == token;
    return is_open ? &slots_[index].item : nullptr;
  }

  /// The token must be open.
  Item& operator[](std::uint64_t token) { return slots_[static_cast<std::uint32_t>(token)].item; }

  /// The token must be open. The item is not destroyed, and can be used until the next `open`.
  void close(std::uint64_t token) {
    TAKT_CHECK(find(token) != nullptr, "only an open slot is closed");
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

  /// Calls `visit(item)` for each open item.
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
