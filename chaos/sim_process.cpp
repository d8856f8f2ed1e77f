#include "chaos/sim_process.h"

#include <algorithm>
#include <memory>
#include <stdexcept>
#include <utility>

namespace takt {
namespace {

bool contains_start(const Effects* effects) {
  return effects != nullptr && std::ranges::any_of(effects->letters, [](const Letter& letter) {
           return std::holds_alternative<Start>(letter.message);
         });
}

}  // namespace

void SimProcess::start(const ClockMapping& clock_mapping) {
  crash();
  clock_mapping_ = clock_mapping;
  ++starts_;
  hosted_.emplace(self_, environment_.timing, HostedAgent::Services{this, this, this}, make_agent_);
  flush();
}

void SimProcess::crash() {
  if (const Effects* lost = hosted_ ? hosted_->pending() : nullptr)
    *environment_.lost_writes += std::ssize(lost->entries);
  hosted_.reset();
  crash_point_.reset();
  on_start_paused_ = nullptr;
  paused_ = false;
  unread_.clear();
}

SimDisk SimProcess::disk_with_pending_changes() const {
  SimDisk disk = *disk_;
  if (const Effects* pending = hosted_ ? hosted_->pending() : nullptr)
    disk.commit(pending->entries);
  return disk;
}

bool SimProcess::repair_disk() {
  if (!hosted_ || crash_point_ != CrashPoint::failing_disk) return false;
  crash_point_.reset();
  return true;
}

void SimProcess::resume() {
  if (!std::exchange(paused_, false)) return;
  for (const Input& read : std::exchange(unread_, {})) read();
  flush();
}

void SimProcess::receive(Letter& letter) {
  if (!hosted_) return;
  if (paused_) {
    unread_.emplace_back([this, kept = std::make_shared<Letter>(std::move(letter))] {
      hosted_->receive(kept->from, kept->message);
    });
    return;
  }
  hosted_->receive(letter.from, letter.message);
  if (on_start_paused_ && contains_start(hosted_->pending())) {
    paused_ = true;
    std::exchange(on_start_paused_, nullptr)();
  } else {
    flush();
  }
}

void SimProcess::flush() {
  hosted_->flush();
  const bool has_committed = std::exchange(has_committed_, false);
  const bool dies_now = has_committed && crash_point_ == CrashPoint::while_sending;
  if (std::exchange(has_died_, false) || dies_now) crash();
  if (has_committed) environment_.on_commit();
}

std::vector<Fact> SimProcess::load() {
  std::vector<Fact> facts;
  for (const auto& [key, fact] : disk_->facts()) facts.push_back(fact);
  return facts;
}

void SimProcess::commit(const std::vector<JournalEntry>& entries) {
  const bool fails = crash_point_ == CrashPoint::failing_disk;
  // A commit that reports an error may have reached the disk all the same.
  if (crash_point_ == CrashPoint::before_commit || (fails && random_.chance(0.5))) {
    *environment_.lost_writes += std::ssize(entries);
  } else {
    environment_.on_write(self_, entries);
    disk_->commit(entries);
  }
  has_committed_ = true;
  if (fails) throw DiskError("the simulated disk fails");
  has_died_ = crash_point_ == CrashPoint::before_commit || crash_point_ == CrashPoint::after_commit;
}

void SimProcess::send(Letter letter) {
  if (has_committed_ && crash_point_ == CrashPoint::while_sending && random_.chance(0.5))
    has_died_ = true;
  if (!has_died_) environment_.network->send(std::move(letter));
}

void SimProcess::flush_by(Clocks deadline) {
  const Time next = clock_mapping_.link_deadline(deadline);
  if (next >= alarm_) return;
  alarm_ = next;
  environment_.timeline->at(next, [this, next] {
    if (alarm_ != next) return;
    alarm_ = kNever;
    if (hosted_ && !paused_) flush();
  });
}

void SimProcess::start_task(BackgroundTask task, std::uint64_t incarnation) {
  const Duration length = kLongestTask.scaled(random_.fraction());
  environment_.timeline->after(
      length, [this, start = starts_, incarnation, task = std::move(task)] {
        if (!hosted_ || start != starts_) return;
        const Input read = [this, incarnation, result = std::make_shared<Message>(task())] {
          hosted_->receive_result(incarnation, *result);
        };
        if (paused_) {
          unread_.push_back(read);
        } else {
          read();
          flush();
        }
      });
}

/// Chaos sends only what real agents sent, so this is a bug. A restart must not hide it.
void SimProcess::on_message_error(Address /*from*/, const std::exception& error) {
  throw std::runtime_error(error.what());
}

}  // namespace takt
