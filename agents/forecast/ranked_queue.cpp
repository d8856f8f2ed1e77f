#include "agents/forecast/ranked_queue.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace takt {

std::size_t RankedQueue::block_for(double priority) const {
  const auto after = std::partition_point(
      blocks_.begin() + 1, blocks_.end(),
      [&](const Block& block) { return block.items.front().priority <= priority; });
  return after - blocks_.begin() - 1;
}

void RankedQueue::add(double priority, std::span<const Ticket> queue, const SetupTable& setups) {
  constexpr std::ptrdiff_t kHalfBlock = 32;
  const auto position = static_cast<std::uint32_t>(size_++);
  const Ticket& job = queue[position];
  setups_by_arrival_ += setup_after(position > 0 ? &queue[position - 1] : nullptr, job, setups);
  if (std::isnan(priority)) return;

  if (blocks_.empty()) blocks_.emplace_back();
  const auto block = blocks_.begin() + static_cast<std::ptrdiff_t>(block_for(priority));
  std::vector<Item>& items = block->items;
  const auto item = items.insert(std::ranges::upper_bound(items, priority, {}, &Item::priority),
                                 {priority, position});
  const auto set_length = [&](Block& owner, Item& next, const Ticket* last) {
    const Ticket& ticket = queue[next.position];
    owner.length -= next.length;
    next.length = ticket.time + setup_after(last, ticket, setups);
    owner.length += next.length;
  };
  set_length(*block, *item, item == items.begin() ? nullptr : &queue[item[-1].position]);
  if (item + 1 != items.end()) {
    set_length(*block, item[1], &job);
  } else if (block + 1 != blocks_.end()) {
    set_length(block[1], block[1].items.front(), &job);
  }

  if (std::ssize(items) < 2 * kHalfBlock) return;
  Block half{{items.begin() + kHalfBlock, items.end()}};
  for (const Item& moved : half.items) half.length += moved.length;
  items.resize(kHalfBlock);
  block->length -= half.length;
  blocks_.insert(block + 1, std::move(half));
}

RankedQueue::Ahead RankedQueue::ahead_of(double priority, std::span<const Ticket> queue) const {
  Ahead ahead;
  if (blocks_.empty() || std::isnan(priority)) return ahead;
  const std::size_t last = block_for(priority);
  for (const Block& block : std::span(blocks_).first(last)) ahead.work += block.length;
  for (const Item& item : blocks_[last].items) {
    if (item.priority > priority) break;
    ahead = {ahead.work + item.length, &queue[item.position]};
  }
  return ahead;
}

}  // namespace takt
