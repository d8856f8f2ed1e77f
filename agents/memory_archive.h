#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "agents/archive_reader.h"
#include "shop/text.h"

namespace takt {

/// An archive in memory, for a simulated disk. Its searches read everything, so it suits only a
/// short past.
class MemoryArchive final : public ArchiveReader {
 public:
  /// `names` must outlive it. Without them, a search finds orders only by their ids.
  explicit MemoryArchive(const Names* names = nullptr) : names_(names) {}

  /// Takes a fact for which `is_archived` is true.
  void store(const Fact& fact) {
    if (const auto* event = std::get_if<HistoryEvent>(&fact)) {
      events_[event->number] = *event;
    } else if (const auto* past = std::get_if<PastOrder>(&fact)) {
      orders_[past->state.number] = *past;
      numbers_[past->order->id] = past->state.number;
    } else {
      expire(std::get<Expiry>(fact).before);
    }
  }

  const std::map<std::uint64_t, HistoryEvent>& all_events() const { return events_; }
  const std::map<OrderNumber, PastOrder>& all_orders() const { return orders_; }

  std::vector<HistoryEvent> events(const EventFilter& filter) override {
    std::vector<HistoryEvent> found;
    for (auto next = events_.upper_bound(filter.since);
         next != events_.end() && found.size() < filter.limit; ++next) {
      if (filter.passes(next->second)) found.push_back(next->second);
    }
    return found;
  }

  std::vector<HistoryEvent> attempts(Interval window, std::size_t limit) override {
    std::vector<HistoryEvent> found;
    for (const auto& [number, event] : events_) {
      if (event.times && event.times->started < window.to && event.time >= window.from)
        found.push_back(event);
    }
    std::ranges::stable_sort(found, std::greater(), &HistoryEvent::time);
    found.resize(std::min(found.size(), limit));
    return found;
  }

  std::uint64_t first_event() override { return events_.empty() ? 0 : events_.begin()->first; }

  std::optional<PastOrder> order(const std::string& id) override {
    const auto found = numbers_.find(id);
    return found == numbers_.end() ? std::nullopt : std::optional(orders_.at(found->second));
  }

  std::vector<PastOrder> orders(const ListOrders& list, std::size_t limit) override {
    std::vector<PastOrder> found;
    for (auto next = orders_.lower_bound(list.from); next != orders_.end() && found.size() < limit;
         ++next) {
      const PastOrder& past = next->second;
      if (end_of(past) >= list.open_since && matches(*past.order, list.search))
        found.push_back(past);
    }
    return found;
  }

 private:
  static Time end_of(const PastOrder& past) {
    return std::max(past.state.last_end, past.state.cancelled.value_or(Time()));
  }

  bool matches(const Order& order, const std::string& search) const {
    const auto is_in = [&](const std::string& text) {
      return lower_case(text).find(lower_case(search)) != std::string::npos;
    };
    return is_in(order.id) ||
           (names_ != nullptr && order.product->id && is_in(names_->products[order.product->id]));
  }

  void expire(Time before) {
    while (events_.size() > 1 && events_.begin()->second.time < before)
      events_.erase(events_.begin());
    std::erase_if(orders_, [&](const auto& entry) { return end_of(entry.second) < before; });
    std::erase_if(numbers_, [&](const auto& entry) { return !orders_.contains(entry.second); });
  }

  const Names* names_;
  std::map<std::uint64_t, HistoryEvent> events_;
  std::map<OrderNumber, PastOrder> orders_;
  std::map<std::string, OrderNumber> numbers_;
};

}  // namespace takt
