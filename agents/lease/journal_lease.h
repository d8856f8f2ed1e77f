#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "agents/lease/renewing_archive.h"
#include "agents/lease/shared_journal.h"

namespace takt {

/// This copy of the agent does not hold the lease, so it is a standby.
class LeaseError : public DiskError {
 public:
  using DiskError::DiskError;
};

/// Lets one of several copies of an agent work on a `SharedJournal`. It stands between a
/// `HostedAgent` and both its storage and its transport, and throws `DiskError` from either unless
/// this copy holds the lease. So a standby is an agent that cannot start yet, and a deposed agent
/// stops at its next commit or message.
///
/// - The store refuses the commits of any earlier term. That needs no clock.
/// - A message is sent only within a lease's length of the last write, and another copy waits at
///   least that long. That needs only clocks that run at about the same rate.
///
/// Only the thread of the `HostedAgent` may use it.
class JournalLease final : public Storage, public MessageTransport {
 public:
  struct Settings {
    /// Two processes may have the same one only if they can never be alive at the same time. The
    /// later one then takes the lease without waiting.
    std::string holder;
    Duration length;
  };
  /// All three must outlive the lease.
  struct Services {
    SharedJournal* journal;
    MessageTransport* transport;
    Runtime* runtime;
  };
  /// It gets one line for each change of role.
  using Log = std::function<void(const std::string&)>;

  JournalLease(Settings settings, Services services, Log log);

  /// Whether it is certain that no other copy has taken over.
  bool is_held() const { return term_ && now() < term_->valid_until; }

  /// Renews the lease if that is due. Call it after each `HostedAgent::flush`. It asks the runtime
  /// for the next flush, and throws no `DiskError`.
  void renew_if_due();
  /// Frees the lease, so that a standby need not wait. It throws no `DiskError`. The host must not
  /// flush its agent afterwards, because the agent would take the lease again.
  void release();

  /// Takes the lease in a new term, or throws. The new term also shuts out a commit of this copy
  /// whose outcome was unknown, which could otherwise arrive after the facts were read.
  std::vector<Fact> load() override;
  ArchiveReader* archive() override;
  /// Without the lease, it ignores a commit with no entries, because `load` tests the store.
  void commit(const std::vector<JournalEntry>& entries) override;
  void send(Letter letter) override;

 private:
  /// A term that this copy has taken, and whose facts its agent has.
  struct Term {
    LeaseRecord stored;              ///< The last write that is known to have happened.
    std::uint64_t last_version = 0;  ///< That of the last write that was tried.
    Time valid_until;
    Time renew_at;
  };
  /// Another copy's lease, and since when it is known not to have changed.
  struct Watch {
    LeaseRecord record;
    Time since;
  };
  enum class Role : std::uint8_t { unknown, standby, holder };

  LeaseRecord await_vacancy();
  void take(const LeaseRecord& seen);
  void write(const std::string& holder, Duration length, const std::vector<JournalEntry>& entries);
  [[noreturn]] void stand_by(const std::string& reason);
  Time now() const { return services_.runtime->now().link; }

  Settings settings_;
  Services services_;
  Log log_;

  std::optional<RenewingArchive> archive_;
  std::optional<Term> term_;
  std::optional<Watch> watch_;
  Role role_ = Role::unknown;
};

}  // namespace takt
