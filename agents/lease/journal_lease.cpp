#include "agents/lease/journal_lease.h"

#include <utility>

namespace takt {
namespace {

constexpr int kRenewalsPerLease = 4;
/// Nothing renews the lease while the journal is read, so that gets this many lengths.
constexpr int kLeasesForLoading = 10;
/// The holder trusts only this share of its lease, in case its clock is slower than a standby's.
constexpr double kTrustedShareOfLease = 0.9;

}  // namespace

JournalLease::JournalLease(Settings settings, Services services, Log log)
    : settings_(std::move(settings)), services_(services), log_(std::move(log)) {}

std::vector<Fact> JournalLease::load() {
  term_.reset();
  const LeaseRecord seen = await_vacancy();
  take(seen);
  try {
    const Time began = now();
    std::vector<Fact> facts = services_.journal->load();
    // The agent has yet to recall the facts, which takes about as long as reading them.
    write(settings_.holder, settings_.length + (now() - began) * 2, {});
    if (std::exchange(role_, Role::holder) != Role::holder) {
      const bool was_free = seen.holder.empty() || seen.holder == settings_.holder;
      log_("took over" + (was_free ? "" : " from " + seen.holder) + ", in term " +
           std::to_string(term_.value().stored.term));
    }
    return facts;
  } catch (const DiskError&) {
    term_.reset();
    throw;
  }
}

ArchiveReader* JournalLease::archive() {
  ArchiveReader* archive = services_.journal->archive();
  return archive == nullptr ? nullptr : &archive_.emplace(*archive, [this] { renew_if_due(); });
}

/// Returns the stored lease if this copy may take it, and otherwise throws.
LeaseRecord JournalLease::await_vacancy() {
  // The holder cannot renew while the store is down or slow. So after a read that fails or takes
  // long, the watch starts again, and the holder has a whole lease in which to come back.
  const std::optional<Watch> before = std::exchange(watch_, std::nullopt);
  const Time asked = now();
  LeaseRecord seen = services_.journal->read_lease();
  const Time answered = now();
  if (seen.holder.empty() || seen.holder == settings_.holder) return seen;
  const bool continues = before && before->record == seen && answered - asked < seen.length / 3;
  const Time since = continues ? before->since : answered;
  if (answered - since >= seen.length) return seen;
  watch_ = Watch{seen, since};
  stand_by(seen.holder + " holds the lease");
}

void JournalLease::take(const LeaseRecord& seen) {
  const LeaseRecord next{seen.term + 1, 0, settings_.holder, settings_.length * kLeasesForLoading};
  if (!services_.journal->write({seen.term, seen.holder, seen.version, seen.version}, next, {}))
    stand_by("another copy holds the lease");
  term_ = Term{.stored = next};
}

/// A write whose reply was lost may have raised the version. A version below the last known one
/// means that the store has gone back in time, and so lacks commits on which the agent relies.
void JournalLease::write(const std::string& holder, Duration length,
                         const std::vector<JournalEntry>& entries) {
  if (!term_) throw LeaseError("this copy does not hold the lease");
  Term& term = *term_;
  const LeaseCondition condition{term.stored.term, term.stored.holder, term.stored.version,
                                 term.last_version};
  const LeaseRecord next{term.stored.term, ++term.last_version, holder, length};
  const Time asked = now();
  if (!services_.journal->write(condition, next, entries)) {
    term_.reset();
    stand_by("the stored lease is no longer the one that this copy wrote");
  }
  term.stored = next;
  term.valid_until = asked + settings_.length.scaled(kTrustedShareOfLease);
  term.renew_at = asked + settings_.length / kRenewalsPerLease;
}

void JournalLease::stand_by(const std::string& reason) {
  const Role before = std::exchange(role_, Role::standby);
  if (before == Role::holder) log_("lost the lease");
  if (before != Role::standby) log_("standing by: " + reason);
  throw LeaseError(reason);
}

void JournalLease::commit(const std::vector<JournalEntry>& entries) {
  if (!term_ && entries.empty()) return;
  try {
    write(settings_.holder, settings_.length, entries);
  } catch (const DiskError&) {
    term_.reset();
    throw;
  }
}

void JournalLease::send(Letter letter) {
  if (!is_held()) write(settings_.holder, settings_.length, {});
  if (!is_held()) throw DiskError("renewing the lease took longer than the lease lasts");
  services_.transport->send(std::move(letter));
}

void JournalLease::renew_if_due() {
  if (term_ && now() >= term_->renew_at) {
    try {
      write(settings_.holder, settings_.length, {});
    } catch (const DiskError&) {
      // The agent may work on for as long as its lease is valid.
      if (term_) term_->renew_at = now() + settings_.length / kRenewalsPerLease / 2;
    }
  }
  if (term_) services_.runtime->flush_by({kNever, term_->renew_at});
}

void JournalLease::release() {
  if (!term_) return;
  try {
    write("", Duration(), {});
    log_("gave up the lease");
  } catch (const DiskError&) {
    log_("could not give up the lease, so a standby waits until it expires");
  }
  term_.reset();
  role_ = Role::unknown;
}

}  // namespace takt
