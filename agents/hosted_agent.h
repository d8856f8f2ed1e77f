#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "agents/custody/start_guard.h"
#include "agents/host_services.h"
#include "agents/incarnation.h"

namespace takt {

/// Runs one agent where processes can die: it commits what the agent did, and only then sends. A
/// deployed agent and `takt chaos` both run this class, so chaos tests the code that a plant runs.
///
/// The host passes each message to `receive`, and calls `flush` after each batch of messages and at
/// each `Runtime::flush_by`. One thread at a time may use it.
///
/// A failed commit, or a message that makes the agent throw, is handled as a crash. All that is in
/// memory is dropped, and the agent starts again from its journal, so there is one way to recover.
/// A failed `TAKT_CHECK` stops the agent for good: nothing more is committed or sent, and `flush`
/// throws the `InvariantError`.
class HostedAgent {
 public:
  /// In link time: how soon an agent that has stopped tries to start again.
  static constexpr Duration kRestartDelay = kMillisecond * 250;
  /// In link time: after a commit, changes that are safe to lose wait this long for the next one.
  static constexpr Duration kLazyCommitDelay = kSecond;

  /// All three must outlive the `HostedAgent`.
  struct Services {
    Storage* storage;
    MessageTransport* transport;
    Runtime* runtime;
  };
  /// Makes the agent anew for each start. The caller owns it, and keeps it until the next call.
  using MakeAgent = std::function<Agent&()>;

  /// The agent starts at the first `flush`.
  HostedAgent(Address self, const LinkTiming& timing, Services services, MakeAgent make_agent);

  /// Gets a turn's routing decisions with its link time, before they are committed.
  using OnRoutings = std::function<void(std::vector<RoutingRecord>, Time)>;
  /// Turns tracing on. Call it before the first `flush`.
  void trace_routings(OnRoutings handler) { on_routings_ = std::move(handler); }

  /// Hands the agent a message. Its effects wait for `flush`. While the agent is stopped, the
  /// message is dropped.
  void receive(Address from, Message& message);
  /// The same for the result of a background task. One from an earlier incarnation is dropped.
  void receive_result(std::uint64_t incarnation, Message& result);

  /// Starts the agent if it is time to, fires its alarms, commits, and then sends. It handles a
  /// `DiskError` itself. Any other exception, from the agent or the services, stops the agent for
  /// good.
  void flush();

  /// Null while the agent is stopped. Otherwise, what is not yet committed or sent.
  const Effects* pending() const { return incarnation_ ? &incarnation_->effects() : nullptr; }
  bool is_running() const { return incarnation_.has_value(); }

 private:
  void start();
  void stop();
  Clocks begin_turn();
  void end_turn(Effects& effects, Clocks clocks);
  void commit(Effects& effects);
  void send(Effects& effects);

  Address self_;
  LinkTiming timing_;
  Services services_;
  MakeAgent make_agent_;
  OnRoutings on_routings_;

  std::optional<Incarnation> incarnation_;
  std::uint64_t incarnations_ = 0;
  std::optional<StartGuard> start_guard_;  ///< It dates from the first turn since the last flush.
  Time last_commit_;
  Time restart_at_;
  bool disk_has_failed_ = false;
  std::exception_ptr fatal_error_;
};

}  // namespace takt
