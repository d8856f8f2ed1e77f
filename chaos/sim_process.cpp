#include "chaos/sim_process.h"

#include <utility>

namespace takt {

void SimProcess::start(const ClockMapping& clock_mapping) {
  crash();
  clock_mapping_ = clock_mapping;
  std::vector<Fact> facts;
  for (const auto& [key, fact] : disk_->facts()) facts.push_back(fact);
  ++lives_;
  life_.emplace(self_, new_life_(), facts);
  settle();
}

void SimProcess::crash() {
  *world_.lost_writes += disk_->lose_power(random_);
  life_.reset();
  crash_point_.reset();
  paused_ = false;
  unread_.clear();
}

void SimProcess::resume() {
  if (!std::exchange(paused_, false)) return;
  for (Letter& letter : std::exchange(unread_, {}))
    life_->receive(letter.from, letter.message, clocks());
  settle();
}

void SimProcess::receive(Letter& letter) {
  if (paused_)
    unread_.push_back(std::move(letter));
  else if (life_) {
    life_->receive(letter.from, letter.message, clocks());
    settle();
  }
}

void SimProcess::settle() {
  life_->ring(clocks());
  Effects& effects = life_->effects();
  const bool syncs = std::exchange(effects.must_sync, false);
  const bool dies = syncs && crash_point_;
  if (!effects.entries.empty()) {
    disk_->commit(std::exchange(effects.entries, {}),
                  syncs && crash_point_ != CrashPoint::before_commit);
  }
  std::size_t sent = effects.letters.size();
  if (dies)
    sent =
        crash_point_ == CrashPoint::while_sending ? random_.integer(0, static_cast<int>(sent)) : 0;
  for (std::size_t i = 0; i < sent; ++i) world_.network->send(std::move(effects.letters[i]));
  effects.letters.clear();
  for (BackgroundTask& task : std::exchange(effects.tasks, {})) take_on(std::move(task));
  if (dies)
    crash();
  else
    set_alarm();
  if (syncs) world_.on_sync();
}

void SimProcess::take_on(BackgroundTask task) {
  const Time done = world_.timeline->now() + kLongestTask.scaled(random_.fraction());
  world_.timeline->at(done, [this, life = lives_, task = std::move(task)] {
    Letter result(self_, self_, task());
    if (life == lives_) receive(result);
  });
}

void SimProcess::set_alarm() {
  const Time next = clock_mapping_.first_of(life_->next_alarms());
  if (next >= alarm_) return;
  alarm_ = next;
  world_.timeline->at(next, [this, next] {
    if (alarm_ != next) return;
    alarm_ = kNever;
    if (is_working()) settle();
  });
}

}  // namespace takt
