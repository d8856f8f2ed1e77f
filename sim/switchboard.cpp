#include "sim/switchboard.h"

#include <algorithm>
#include <utility>

namespace takt {
namespace {

bool crosses_network(const Letter& letter) {
  return letter.from.is_agent() && letter.to.is_agent() && letter.from != letter.to;
}

}  // namespace

Switchboard::Switchboard(const Network& network, std::uint64_t seed, Crew& crew)
    : network_(network), luck_(Random(seed).of("network")), crew_(&crew) {}

void Switchboard::connect(Address address, Agent& party, const Names& names) {
  lines_.at(static_cast<std::size_t>(address.role()))
      .push_back({&party, luck_.of(address.text(names))});
  agenda_.add({address, Time(), {Wake::Reason::boot}});
}

void Switchboard::settle() {
  while (!round_.empty() || agenda_.ring(round_)) {
    deliver_round();
    for (const Alarm& alarm : effects_.alarms) agenda_.add(alarm);
    effects_.alarms.clear();
    round_.clear();
    post_letters();
  }
}

void Switchboard::deliver_round() {
  const Clocks clocks{now(), now()};
  if (std::ranges::is_sorted(round_, {}, &Letter::from)) {
    for (Letter& letter : round_) deliver(letter, clocks);
  } else {
    by_sender_.clear();
    for (std::uint32_t i = 0; i < round_.size(); ++i) by_sender_.emplace_back(round_[i].from, i);
    std::ranges::sort(by_sender_);
    for (const auto& [sender, i] : by_sender_) deliver(round_[i], clocks);
  }
  crew_->finish_round(clocks, effects_);
}

void Switchboard::deliver(Letter& letter, Clocks clocks) {
  Turn turn(letter.to, clocks, effects_);
  line(letter.to).party->handle(letter.from, letter.message, turn);
}

void Switchboard::post_letters() {
  messages_ += std::ranges::count_if(effects_.letters, crosses_network);
  if (network_.delay == Duration() && network_.loss == 0) {
    std::swap(round_, effects_.letters);
    return;
  }
  for (Letter& letter : effects_.letters) {
    const bool crosses = crosses_network(letter);
    if (crosses && line(letter.from).luck.chance(network_.loss)) continue;
    if (crosses && network_.delay > Duration()) {
      agenda_.add(now() + network_.delay, std::move(letter));
    } else {
      round_.push_back(std::move(letter));
    }
  }
  effects_.letters.clear();
}

}  // namespace takt
