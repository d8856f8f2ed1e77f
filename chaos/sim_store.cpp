#include "chaos/sim_store.h"

#include <algorithm>
#include <utility>

namespace takt {
namespace {

constexpr Duration kLongestLateWrite = kSecond * 5;

}  // namespace

void SimStore::apply(const Write& write) {
  lease_ = write.next;
  if (write.entries.empty()) return;
  if (write.reading != readings_) observer_.on_violation("writes to its journal");
  observer_.store(write.entries);
}

void SimStore::Connection::check_send() const {
  if (reading_ != store_->readings_) store_->observer_.on_violation("sends a message");
}

LeaseRecord SimStore::Connection::read_lease() {
  await_answer();
  return store_->lease_;
}

bool SimStore::Connection::write(const LeaseCondition& condition, const LeaseRecord& next,
                                 const std::vector<JournalEntry>& entries) {
  Write write{condition, next, entries, reading_};
  bool is_stored = false;
  try {
    await_answer();
    if (!condition.is_met_by(store_->lease_)) return false;
    client_->write_under_faults(entries, [&] {
      is_stored = true;
      store_->apply(write);
    });
  } catch (const DiskError&) {
    if (!is_stored && store_->timeline_->now() >= refused_until_ && random_.chance(0.5))
      deliver_late(std::move(write));
    throw;
  }
  return true;
}

std::vector<Fact> SimStore::Connection::load() {
  await_answer();
  reading_ = ++store_->readings_;
  const Connection* before = std::exchange(store_->last_reader_, this);
  if (before != nullptr && before != this) store_->observer_.on_takeover();
  return store_->disk_->all_facts();
}

void SimStore::Connection::await_answer() {
  const Time now = store_->timeline_->now();
  if (now < refused_until_) throw DiskError("the simulated database is down");
  if (now >= frozen_until_) return;
  client_->block_for(kTimeout);
  throw DiskError("the simulated database does not answer");
}

void SimStore::Connection::deliver_late(Write write) {
  Timeline& timeline = *store_->timeline_;
  const Duration delay = draw_log_uniform(random_, kMillisecond, kLongestLateWrite);
  timeline.at(std::max(timeline.now(), frozen_until_) + delay,
              [store = store_, write = std::move(write)] {
                if (write.condition.is_met_by(store->lease_)) store->apply(write);
              });
}

}  // namespace takt
