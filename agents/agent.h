#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "agents/archive_reader.h"
#include "agents/protocol/address.h"
#include "agents/protocol/facts.h"
#include "agents/protocol/messages.h"
#include "agents/protocol/routing_record.h"
#include "agents/shortcuts.h"

// The interface between an agent and its host. Start reading here.
//
// An agent (the coordinator, a stage or a machine) is a deterministic state machine. A host is the
// program that runs it: the simulator, or the agent's own process. The host calls `Agent::handle`
// with one message and a `Turn`. Through the turn, the agent reads the time and records its
// `Effects`: messages to send, alarms to set and facts to store. The host carries them out after
// the call has returned. So the same agent code runs in a simulation and in a plant.
//
// The messages are in agents/protocol/messages.h, and the facts in agents/protocol/facts.h.

namespace takt {

/// A message together with its sender and its receiver.
struct Letter {
  Address from;
  Address to;
  Message message;

  template <typename Body>
  Letter(Address sender, Address receiver, Body&& body)
      : from(sender), to(receiver), message(std::forward<Body>(body)) {}
};

/// A timer. At time `at`, the host delivers `wake` to `owner`, as a message from itself. An alarm
/// for the present time or earlier fires at the end of this instant, after the pending messages.
///
/// An alarm cannot be cancelled, so an agent ignores one that it no longer needs.
struct Alarm {
  Address owner;
  Time at;  ///< In link time if `wake.is_in_link_time()`, and otherwise in shop time.
  Wake wake;
};

/// A long calculation, such as a projection or a plan. It may run on another thread and outlive its
/// agent, so it must own or share all its inputs. Its result is a message whose traits have
/// `task_result`, which the agent receives as a message from itself.
struct BackgroundTask {
  std::string_view name;  ///< A string literal for the log, such as "projection".
  std::function<Message()> calculate;
  /// The result is only advice. So if `calculate` throws in a running shop, the agent receives this
  /// result instead, and goes on. A simulation fails.
  std::function<Message()> fallback;

  Message operator()() const { return calculate(); }
};

/// What agents ask their host to do. The host owns it, and may collect several turns in it. The
/// host must first store the entries, then send the messages in order, and remove what it has
/// carried out.
struct Effects {
  std::vector<Letter> letters;
  std::vector<Alarm> alarms;

  /// Set by a host that has a journal. If it is false, `entries` stays empty.
  bool has_journal = false;
  /// Changes to the journal, in order. The host commits either all of them or none.
  std::vector<JournalEntry> entries;
  /// Whether `entries` must be on the disk before any message is sent. If not, the host may leave
  /// them for a later commit.
  bool must_sync = false;
  /// Whether the host must then discard the agent, and start it again from its journal.
  bool must_restart = false;
  /// Set by a host that has a journal, for the coordinator. It may be null.
  ArchiveReader* archive = nullptr;

  /// Set by a host whose clock keeps running while an agent calculates. Such a host runs the
  /// `tasks` in the background. If it is false, `tasks` stays empty.
  bool runs_tasks = false;
  std::vector<BackgroundTask> tasks;

  /// Set by a host that writes a trace. If it is false, `routings` stays empty.
  bool traces = false;
  std::vector<RoutingRecord> routings;

  Shortcuts shortcuts;
  std::int64_t direct_asks = 0;  ///< The questions that `Turn::ask_directly` has counted.
};

/// A time on each of an agent's two clocks. On the virtual clock, both show the same time.
struct Clocks {
  Time shop;  ///< The time of work, shifts and due dates. An emulation may speed it up.
  Time link;  ///< A steady time for timeouts, which is never sped up.
};

/// An agent's only access to the outside while it handles one message. It gives the time, which
/// does not move during the turn, and it records what the agent does in the host's `Effects`.
/// Nothing is sent or stored until the turn is over.
///
/// The `Effects` must outlive the turn. An agent must not keep a turn after `handle` has returned.
class Turn {
 public:
  Turn(Address self, Clocks clocks, Effects& effects)
      : self_(self), clocks_(clocks), effects_(&effects), letters_(&effects.letters) {}

  /// Returns a copy of this turn whose messages are appended to `letters`, which must outlive the
  /// copy. Alarms, facts and tasks still go to the host. A wrapper such as `Custodian` uses it to
  /// intercept the messages of the agent inside it.
  Turn diverted(std::vector<Letter>& letters) const {
    Turn turn = *this;
    turn.letters_ = &letters;
    return turn;
  }

  Address self() const { return self_; }
  /// The shop time.
  Time now() const { return clocks_.shop; }
  Time link_now() const { return clocks_.link; }

  template <typename Body>
  void send(Address to, Body&& body) {
    letters_->emplace_back(self_, to, std::forward<Body>(body));
  }
  /// Sends a job, and its custody, to another agent.
  void hand_over(Address to, JobPtr job) { send(to, Handover{std::move(job)}); }
  /// Sets an `Alarm`. The reason in `wake` decides which clock `at` refers to.
  void wake_at(Time at, Wake wake) { effects_->alarms.push_back({self_, at, wake}); }

  /// Runs a long calculation. If the host runs tasks in the background, it returns nothing, and the
  /// result arrives later as a message. Otherwise it runs the task now and returns the result.
  std::optional<Message> delegate(BackgroundTask task);

  /// Whether nothing could happen between an `Ask` and its answer. If so, a stage may call
  /// `ask_directly` in place of the two messages, and every job that it has sent has arrived. In
  /// the rest of the turn, it may then send only the messages that it would have sent on receiving
  /// the answers.
  bool may_ask_directly() const { return effects_->shortcuts.is_last_message && letters_->empty(); }
  /// Returns the machines to ask, indexed by `MachineId`, and counts `asks` questions to them.
  /// `may_ask_directly` must be true.
  std::span<const DirectForecasts> ask_directly(std::size_t asks) {
    effects_->direct_asks += static_cast<std::int64_t>(asks);
    return effects_->shortcuts.machines;
  }
  /// A machine that has a `forecast_provider` must call this at the end of each turn.
  void share_backlog(const PlainBacklog& backlog) {
    const std::span<DirectForecasts> machines = effects_->shortcuts.machines;
    if (!machines.empty()) machines[self_.index()].backlog = backlog;
  }
  /// Whether an alarm for this instant would be the very next event. If so, an agent may end its
  /// turn with what it would do at that alarm.
  bool ends_instant() const {
    return may_ask_directly() && !effects_->shortcuts.has_due_alarms && effects_->alarms.empty();
  }

  /// Whether the host writes a trace. No decision may depend on it.
  bool traces() const { return effects_->traces; }
  /// `traces` must be true.
  void trace(RoutingRecord record) { effects_->routings.push_back(std::move(record)); }

  /// Whether the host has a journal. If not, the four calls below do nothing, so check this before
  /// building an expensive fact.
  bool has_journal() const { return effects_->has_journal; }
  /// Null if the host has no archive. It lacks what has not been committed yet.
  ArchiveReader* archive() const { return effects_->archive; }

  /// Stores a fact, in place of any fact with the same key. The change is on the disk before any
  /// message of this turn is sent. The same is true of `erase`.
  void store(Fact fact);
  void erase(const FactKey& key);
  /// These two are for changes that are safe to lose in a crash. No message waits for them.
  void store_lazily(Fact fact);
  void erase_lazily(const FactKey& key);
  /// Whether some change will be on the disk before the messages of this turn are sent.
  bool will_sync() const { return effects_->must_sync; }
  /// Asks the host to carry out the effects, and then to start the agent again from its journal.
  /// Until then, the agent may get further messages.
  void restart() { effects_->must_restart = true; }

 private:
  Address self_;
  Clocks clocks_;
  Effects* effects_;
  std::vector<Letter>* letters_;
};

/// A deterministic state machine. It reads no clock, socket, file or global variable, so the same
/// messages at the same times give the same effects under every host.
///
/// One thread at a time may use it. If `handle` throws, the agent may be half updated, so the host
/// must discard it together with its uncommitted effects.
class Agent {
 public:
  Agent() = default;
  Agent(const Agent&) = delete;
  Agent& operator=(const Agent&) = delete;
  virtual ~Agent() = default;

  /// Handles one message, and may move from it. A message that is not meant for this kind of agent
  /// is ignored.
  virtual void handle(Address from, Message& message, Turn& turn) = 0;

  /// Restores one fact that an earlier incarnation stored. The host passes all facts in the order
  /// of their `FactKey`, before it delivers the alarm `Wake::Reason::boot`.
  virtual void recall(const Fact& /*fact*/) {}

  /// Returns null unless this is a machine's agent that runs in this process. The provider lives as
  /// long as the agent.
  virtual ForecastProvider* forecast_provider() { return nullptr; }

  /// These fill in the fields of an outgoing heartbeat or query that only the agent knows.
  virtual void annotate_beat(Beat& /*beat*/, Time /*now*/) const {}
  virtual void annotate_query(Query& /*query*/) const {}
};

/// An alarm for the end of the present instant. It lets an agent decide once, after it has seen all
/// the messages of the instant.
class EndOfInstantAlarm {
 public:
  explicit EndOfInstantAlarm(Wake::Reason reason) : reason_(reason) {}

  /// Does nothing if the alarm is already set.
  void set(Turn& turn) {
    if (!std::exchange(set_, true)) turn.wake_at(turn.now(), {reason_});
  }
  /// The agent must call this when it receives the alarm, so that it can be set again.
  void on_fired() { set_ = false; }

 private:
  Wake::Reason reason_;
  bool set_ = false;
};

}  // namespace takt
