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

void SimProcess::share_journal(SimStore& store, JournalLease::Settings lease) {
  connection_.emplace(store, static_cast<Client&>(*this), random_.of("connection"));
  if (const auto& wrap = environment_.options->wrap_shared_journal)
    planted_journal_ = wrap(*connection_);
  lease_settings_ = std::move(lease);
}

void SimProcess::start(const ClockMapping& clock_mapping) {
  crash();
  clock_mapping_ = clock_mapping;
  ++starts_;
  HostedAgent::Services services{this, this, this};
  if (connection_) {
    SharedJournal* journal = planted_journal_ ? planted_journal_.get() : &*connection_;
    lease_.emplace(lease_settings_, JournalLease::Services{journal, this, this},
                   [](const std::string& /*line*/) {});
    services = {&*lease_, &*lease_, this};
  }
  hosted_.emplace(self_, environment_.timing, services, make_agent_);
  flush();
}

void SimProcess::crash() {
  if (const Effects* lost = hosted_ ? hosted_->pending() : nullptr)
    environment_.result->lost_writes += std::ssize(lost->entries);
  hosted_.reset();
  lease_.reset();
  blocked_until_ = Time();
  has_committed_ = has_died_ = false;
  crash_point_.reset();
  failing_commits_ = 0;
  on_start_paused_ = nullptr;
  paused_ = false;
  unread_.clear();
}

void SimProcess::stop() {
  if (lease_ && !is_frozen()) lease_->release();
  crash();
}

SimDisk SimProcess::disk_with_pending_changes() const {
  SimDisk disk = *disk_;
  if (const Effects* pending = hosted_ ? hosted_->pending() : nullptr)
    disk.commit(pending->entries);
  return disk;
}

void SimProcess::resume() {
  if (std::exchange(paused_, false)) read_unread();
}

void SimProcess::read_unread() {
  if (is_frozen()) return;
  for (const Input& read : std::exchange(unread_, {})) read();
  flush();
}

void SimProcess::receive(Letter& letter) {
  if (!hosted_) return;
  if (is_frozen()) {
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
  if (lease_ && !has_died_) lease_->renew_if_due();
  const bool has_committed = std::exchange(has_committed_, false);
  const bool dies_now = has_committed && crash_point_ == CrashPoint::while_sending;
  if (std::exchange(has_died_, false) || dies_now) crash();
  if (has_committed) environment_.on_commit();
}

void SimProcess::commit(const std::vector<JournalEntry>& entries) {
  write_under_faults(entries, [&] { environment_.store(self_, entries); });
}

void SimProcess::write_under_faults(const std::vector<JournalEntry>& entries,
                                    const std::function<void()>& store) {
  const bool fails = failing_commits_ > 0;
  TrialResult& result = *environment_.result;
  // A commit that reports an error may have reached the disk all the same.
  if (crash_point_ == CrashPoint::before_commit || (fails && random_.chance(0.5))) {
    result.lost_writes += std::ssize(entries);
  } else {
    store();
    result.failed_commits_stored += fails ? 1 : 0;
  }
  has_committed_ = true;
  if (fails) {
    --failing_commits_;
    ++result.injected[Fault::failed_commit];
    throw DiskError("the simulated disk fails");
  }
  has_died_ = crash_point_ == CrashPoint::before_commit || crash_point_ == CrashPoint::after_commit;
  if (has_died_) throw DiskError("the simulated process has died");
}

void SimProcess::block_for(Duration wait) {
  blocked_until_ = now().link + wait;
  environment_.timeline->at(blocked_until_, [this] {
    if (hosted_) read_unread();
  });
}

void SimProcess::send(Letter letter) {
  if (has_committed_ && crash_point_ == CrashPoint::while_sending && random_.chance(0.5))
    has_died_ = true;
  if (has_died_) return;
  if (connection_) connection_->check_send();
  environment_.network->send(std::move(letter));
}

void SimProcess::flush_by(Clocks deadline) {
  const Time next = clock_mapping_.link_deadline(deadline);
  if (next >= alarm_) return;
  alarm_ = next;
  environment_.timeline->at(next, [this, next] {
    if (alarm_ != next) return;
    alarm_ = kNever;
    if (hosted_ && !is_frozen()) flush();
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
        if (is_frozen()) {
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
