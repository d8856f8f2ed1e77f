#include "engine/event_queue.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "shop/check.h"

namespace takt {

std::uint32_t EventQueue::push_event(Time at, bool is_letter) {
  if (free_.empty()) [[unlikely]] {
    free_.push_back(static_cast<std::uint32_t>(events_.size()));
    events_.emplace_back();
  }
  const std::uint32_t slot = free_.back();
  free_.pop_back();
  heap_.push_back({at, slot});
  std::ranges::push_heap(heap_, std::greater(), &Entry::at);
  events_[slot].sequence = sequence_++;
  events_[slot].is_letter = is_letter;
  return slot;
}

/// This does the work of `pop_heap`, but does not branch on the comparisons, which a processor
/// cannot predict.
std::uint32_t EventQueue::pop_first() {
  const std::uint32_t first = heap_.front().slot;
  const Entry last = heap_.back();
  const std::size_t size = heap_.size() - 1;
  std::size_t hole = 0;
  for (std::size_t child = 1; child < size; hole = child, child = 2 * child + 1) {
    child += static_cast<std::size_t>(heap_[child + 1].at < heap_[child].at);
    heap_[hole] = heap_[child];
  }
  for (; hole > 0 && last.at < heap_[(hole - 1) / 2].at; hole = (hole - 1) / 2) {
    heap_[hole] = heap_[(hole - 1) / 2];
  }
  heap_[hole] = last;
  heap_.pop_back();
  return first;
}

void EventQueue::make_due(const Alarm& alarm) {
  const auto reason = static_cast<std::uint32_t>(alarm.wake.reason);
  due_.at(reason).push_back(alarm);
  reasons_due_ |= 1U << reason;
}

void EventQueue::add(const Alarm& alarm) {
  if (alarm.at > now_) {
    const std::uint32_t slot = push_event(alarm.at, false);
    events_[slot].alarm = alarm;
  } else {
    make_due(alarm);
  }
}

void EventQueue::add(Time at, Letter letter) {
  const std::uint32_t slot = push_event(at, true);
  if (slot >= letters_.size()) letters_.resize(events_.size());
  letters_[slot].emplace(std::move(letter));
}

[[gnu::flatten]] void EventQueue::advance(std::vector<Letter>& round) {
  TAKT_CHECK(!heap_.empty() && heap_.front().at > now_, "virtual time only moves forward");
  now_ = heap_.front().at;
  const std::uint32_t first = pop_first();
  if (heap_.empty() || heap_.front().at != now_) {
    take(first, round);
  } else {
    take_simultaneous(first, round);
  }
}

[[gnu::noinline]] void EventQueue::take_simultaneous(std::uint32_t first,
                                                     std::vector<Letter>& round) {
  taken_.assign(1, first);
  while (!heap_.empty() && heap_.front().at == now_) taken_.push_back(pop_first());
  std::ranges::sort(taken_, {}, [&](std::uint32_t slot) { return events_[slot].sequence; });
  for (const std::uint32_t slot : taken_) take(slot, round);
}

void EventQueue::take(std::uint32_t slot, std::vector<Letter>& round) {
  if (events_[slot].is_letter) [[unlikely]] {
    round.push_back(std::move(letters_[slot].value()));
    letters_[slot].reset();
  } else {
    make_due(events_[slot].alarm);
  }
  free_.push_back(slot);
}

Time EventQueue::next_time_of(bool (*counts)(const Alarm*)) const {
  Time next = kNever;
  for (const auto& [at, slot] : heap_) {
    const Event& event = events_[slot];
    if (counts(event.is_letter ? nullptr : &event.alarm)) next = std::min(next, at);
  }
  return next;
}

std::vector<Alarm>* EventQueue::take_due_alarms() {
  if (reasons_due_ == 0) return nullptr;
  std::vector<Alarm>* alarms = &due_.at(std::countr_zero(reasons_due_));
  reasons_due_ &= reasons_due_ - 1;
  return alarms;
}

}  // namespace takt
