#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "agents/protocol/address.h"
#include "agents/protocol/facts.h"
#include "agents/protocol/messages.h"

namespace takt {

struct Letter {
  Address from;
  Address to;
  Message message;

  template <typename Body>
  Letter(Address sender, Address receiver, Body&& body)
      : from(sender), to(receiver), message(std::forward<Body>(body)) {}
};

/// A request to be handed `wake` at a later time, or once this instant has settled. Its reason says
/// which clock `at` is on. It cannot be withdrawn: an agent ignores one that it no longer needs.
struct Alarm {
  Address owner;
  Time at;
  Wake wake;
};

/// The part of a machine's agent that answers an `Ask`, which changes nothing in it.
class ForecastProvider {
 public:
  ForecastProvider() = default;
  ForecastProvider(const ForecastProvider&) = delete;
  ForecastProvider& operator=(const ForecastProvider&) = delete;
  virtual ~ForecastProvider() = default;

  virtual void provide_forecast(StageId asker, const Ticket& job, Time now, Forecast& answer) = 0;
};

/// Long computing. It touches nothing of its agent, which is handed the result as from itself.
using BackgroundTask = std::function<Message()>;

/// What agents want done. A host carries it out, in order: it stores, and only then sends.
struct Effects {
  std::vector<Letter> letters;
  std::vector<Alarm> alarms;

  /// Set by a host that has a journal. Without one, no entries are made.
  bool keeps_facts = false;
  /// They are to be written all together or not at all, after any earlier ones.
  std::vector<JournalEntry> entries;
  /// Whether they must be on the disk before a letter goes. If not, they may wait for later ones.
  bool must_sync = false;

  /// Set by a host whose clock runs on while an agent computes.
  bool runs_tasks = false;
  std::vector<BackgroundTask> tasks;

  /// By `MachineId`. A host sets them only while letters take no time, and it has no other to
  /// deliver.
  std::span<ForecastProvider* const> forecast_providers;
  std::int64_t direct_asks = 0;
};

/// Shop time is for work. Link time is steady and is for time-outs. On the virtual clock they are
/// one.
struct Clocks {
  Time shop;
  Time link;
};

/// All that an agent may know of the world, and do to it, while it handles one message.
class Turn {
 public:
  Turn(Address self, Clocks clocks, Effects& effects)
      : self_(self), clocks_(clocks), effects_(&effects), letters_(&effects.letters) {}

  /// The same turn, but its letters go to `letters`.
  Turn diverted(std::vector<Letter>& letters) const {
    Turn turn = *this;
    turn.letters_ = &letters;
    return turn;
  }

  Address self() const { return self_; }
  Time now() const { return clocks_.shop; }
  Time link_now() const { return clocks_.link; }

  template <typename Body>
  void send(Address to, Body&& body) {
    letters_->emplace_back(self_, to, std::forward<Body>(body));
  }
  void hand_over(Address to, JobPtr job) { send(to, Handover{std::move(job)}); }
  void wake_at(Time at, Wake wake) { effects_->alarms.push_back({self_, at, wake}); }

  /// Returns the result at once, unless the host takes chores.
  std::optional<Message> delegate(BackgroundTask task);

  /// Whether nothing could happen between an `Ask` and its answer. If so, `ask_directly` stands for
  /// the two letters, provided that the agent sends nothing in this turn but what follows from
  /// them.
  bool may_ask_directly() const {
    return !effects_->forecast_providers.empty() && letters_->empty();
  }
  void ask_directly(MachineId machine, const Ticket& job, Forecast& answer) {
    ++effects_->direct_asks;
    effects_->forecast_providers[machine.index()]->provide_forecast(self_.stage(), job, now(),
                                                                    answer);
  }

  /// Where a fact is costly to make, ask this first.
  bool keeps_facts() const { return effects_->keeps_facts; }
  void store(Fact fact);
  void erase(const FactKey& key);
  /// For changes that are safe to lose.
  void store_lazily(Fact fact);
  void erase_lazily(const FactKey& key);

 private:
  Address self_;
  Clocks clocks_;
  Effects* effects_;
  std::vector<Letter>* letters_;
};

/// A deterministic state machine. It reads no clock, socket, file or global, so the same messages
/// at the same times give the same effects under every host. One thread at a time may use it.
class Agent {
 public:
  Agent() = default;
  Agent(const Agent&) = delete;
  Agent& operator=(const Agent&) = delete;
  virtual ~Agent() = default;

  /// It may move from `message`. One that is not meant for this kind of agent is ignored.
  virtual void handle(Address from, Message& message, Turn& turn) = 0;

  /// Hands back what an earlier run stored: every fact in order of `FactKey`, before the first
  /// message, which is `Wake::Reason::boot`.
  virtual void recall(const Fact& /*fact*/) {}

  /// Null unless it is a machine's agent, and in this process.
  virtual ForecastProvider* forecast_provider() { return nullptr; }

  /// Adds to a heartbeat what only the agent knows.
  virtual void annotate(Beat& /*beat*/) const {}
};

/// An alarm for the end of this instant, set at most once until it rings.
class EndOfInstantAlarm {
 public:
  explicit EndOfInstantAlarm(Wake::Reason reason) : reason_(reason) {}

  void set(Turn& turn) {
    if (!std::exchange(set_, true)) turn.wake_at(turn.now(), {reason_});
  }
  void rang() { set_ = false; }

 private:
  Wake::Reason reason_;
  bool set_ = false;
};

}  // namespace takt
