#include "chaos/sim_network.h"

#include <algorithm>
#include <memory>

namespace takt {
namespace {

constexpr Duration kQuickestHop{100};
constexpr Duration kSlowestHop{500};

}  // namespace

void SimNetwork::cut(Cut cut, Time until) {
  timeline_->at(until,
                [this, made = cuts_.insert(cuts_.end(), std::move(cut))] { cuts_.erase(made); });
}

bool SimNetwork::draw_fault(Fault fault, double chance) {
  if (chance == 0 || !random_.chance(chance)) return false;
  ++(*counts_)[fault];
  return true;
}

void SimNetwork::send(Letter letter) {
  ++messages_sent_;
  const auto severs = [&](const Cut& cut) {
    return cut.first.contains(letter.from) && cut.second.contains(letter.to);
  };
  if (std::ranges::any_of(cuts_, severs) || draw_fault(Fault::loss, rates_.loss)) return;

  const bool with_controller = letter.from.role() == Address::Role::controller ||
                               letter.to.role() == Address::Role::controller;
  const Duration longest = with_controller ? std::min(rates_.longest_delay, max_controller_delay_)
                                           : rates_.longest_delay;
  const auto late = [&] {
    return timeline_->now() + draw_log_uniform(random_, kSlowestHop, longest);
  };
  if (!with_controller && draw_fault(Fault::duplication, rates_.duplication)) {
    deliver_at(late(), {letter.from, letter.to, copy_of(letter.message)});
  }
  if (!with_controller && draw_fault(Fault::reordering, rates_.reordering)) {
    deliver_at(late(), std::move(letter));
    return;
  }
  const Time arrival = draw_fault(Fault::delay, rates_.delay)
                           ? late()
                           : timeline_->now() + kQuickestHop +
                                 (kSlowestHop - kQuickestHop).scaled(random_.fraction());
  Time& last = last_arrivals_[{letter.from, letter.to}];
  last = std::max(last, arrival);
  deliver_at(last, std::move(letter));
}

void SimNetwork::deliver_at(Time time, Letter letter) {
  timeline_->at(time, [this, in_flight = std::make_shared<Letter>(std::move(letter))] {
    deliver_(*in_flight);
  });
}

}  // namespace takt
