#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "agents/protocol/ticket.h"

namespace takt {

/// The jobs of a growing queue, sorted by priority, with sums of their times and setups. It answers
/// the many forecasts of one instant, such as those for the jobs of a broken machine, without a
/// pass over the queue for each. Every call must be given the same setups, and the same queue with
/// any new tickets at its end.
class RankedQueue {
 public:
  /// The jobs that go before a newcomer.
  struct Ahead {
    Duration work;                 ///< Their times, and their setups in order of priority.
    const Ticket* last = nullptr;  ///< Null if there are none.
  };

  /// The number of tickets that have been added.
  std::size_t size() const { return size_; }
  /// The sum of their setups in order of arrival.
  Duration setups_by_arrival() const { return setups_by_arrival_; }

  /// Adds `queue[size()]`. If its priority is not a number, it goes before no job.
  void add(double priority, std::span<const Ticket> queue, const SetupTable& setups);
  /// The jobs whose priority is as good as this one, or better.
  Ahead ahead_of(double priority, std::span<const Ticket> queue) const;

 private:
  struct Item {
    double priority = 0;
    std::uint32_t position = 0;
    Duration length;  ///< Its time, and its setup after the item before it.
  };
  struct Block {
    std::vector<Item> items;  ///< Never empty.
    Duration length;
  };

  /// The last block that has an item ahead of `priority`, or else the first block.
  std::size_t block_for(double priority) const;

  std::vector<Block> blocks_;
  std::size_t size_ = 0;
  Duration setups_by_arrival_;
};

/// The setup of `next` after `last`, or the one in its ticket if it goes first.
inline Duration setup_after(const Ticket* last, const Ticket& next, const SetupTable& setups) {
  if (setups.empty()) return {};
  return last == nullptr ? next.setup : setups.between(last->tooling, next.tooling);
}

}  // namespace takt
