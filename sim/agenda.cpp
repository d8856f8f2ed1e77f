#include "sim/agenda.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace takt {

void Agenda::add(const Alarm& alarm) {
  if (alarm.at > now_) {
    later_.push_back({alarm, entered_++});
    std::ranges::push_heap(later_, IsLater());
    return;
  }
  const auto reason = static_cast<std::uint32_t>(alarm.wake.reason);
  due_.at(reason).push_back(alarm);
  reasons_due_ |= 1U << reason;
}

void Agenda::add(Time at, Letter letter) {
  travelling_.push_back({at, std::move(letter)});
}

std::optional<Time> Agenda::next_time() const {
  std::optional<Time> next;
  if (!later_.empty()) next = later_.front().alarm.at;
  if (arrived_ < travelling_.size())
    next = std::min(next.value_or(kNever), travelling_[arrived_].at);
  return next;
}

void Agenda::advance(std::vector<Letter>& round) {
  now_ = next_time().value();
  while (!later_.empty() && later_.front().alarm.at == now_) {
    std::ranges::pop_heap(later_, IsLater());
    const Alarm alarm = later_.back().alarm;
    later_.pop_back();
    add(alarm);
  }
  for (; arrived_ < travelling_.size() && travelling_[arrived_].at == now_; ++arrived_) {
    round.push_back(std::move(travelling_[arrived_].letter));
  }
  if (arrived_ > 0 && arrived_ * 2 >= travelling_.size()) {
    travelling_.erase(travelling_.begin(),
                      travelling_.begin() + static_cast<std::ptrdiff_t>(arrived_));
    arrived_ = 0;
  }
}

bool Agenda::ring(std::vector<Letter>& round) {
  if (reasons_due_ == 0) return false;
  std::vector<Alarm>& alarms = due_.at(std::countr_zero(reasons_due_));
  reasons_due_ &= reasons_due_ - 1;
  for (const Alarm& alarm : alarms) round.emplace_back(alarm.owner, alarm.owner, alarm.wake);
  alarms.clear();
  return true;
}

}  // namespace takt
