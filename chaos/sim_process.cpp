#include "chaos/sim_process.h"

#include <utility>

namespace takt {

void Berth::start(const Pace& pace) {
  crash();
  pace_ = pace;
  std::vector<Fact> facts;
  for (const auto& [key, fact] : disk_->facts()) facts.push_back(fact);
  ++lives_;
  life_.emplace(self_, new_life_(), facts);
  settle();
}

void Berth::crash() {
  *world_.lost_writes += disk_->lose_power(random_);
  life_.reset();
  doom_.reset();
  paused_ = false;
  unread_.clear();
}

void Berth::resume() {
  if (!std::exchange(paused_, false)) return;
  for (Letter& letter : std::exchange(unread_, {}))
    life_->hear(letter.from, letter.message, clocks());
  settle();
}

void Berth::hear(Letter& letter) {
  if (paused_)
    unread_.push_back(std::move(letter));
  else if (life_) {
    life_->hear(letter.from, letter.message, clocks());
    settle();
  }
}

void Berth::settle() {
  life_->ring(clocks());
  Effects& effects = life_->effects();
  const bool syncs = std::exchange(effects.must_sync, false);
  const bool dies = syncs && doom_;
  if (!effects.entries.empty()) {
    disk_->commit(std::exchange(effects.entries, {}), syncs && doom_ != Doom::before_commit);
  }
  std::size_t sent = effects.letters.size();
  if (dies) sent = doom_ == Doom::while_sending ? random_.integer(0, static_cast<int>(sent)) : 0;
  for (std::size_t i = 0; i < sent; ++i) world_.network->send(std::move(effects.letters[i]));
  effects.letters.clear();
  for (Chore& chore : std::exchange(effects.chores, {})) take_on(std::move(chore));
  if (dies)
    crash();
  else
    set_alarm();
  if (syncs) world_.on_sync();
}

void Berth::take_on(Chore chore) {
  const Time done = world_.timeline->now() + kLongestChore.scaled(random_.fraction());
  world_.timeline->at(done, [this, life = lives_, chore = std::move(chore)] {
    Letter result(self_, self_, chore());
    if (life == lives_) hear(result);
  });
}

void Berth::set_alarm() {
  const Time next = pace_.first_of(life_->next_alarms());
  if (next >= alarm_) return;
  alarm_ = next;
  world_.timeline->at(next, [this, next] {
    if (alarm_ != next) return;
    alarm_ = kNever;
    if (is_working()) settle();
  });
}

}  // namespace takt
