#pragma once

#include <utility>
#include <vector>

#include "agents/address.h"
#include "agents/messages.h"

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

/// What agents want done. A host carries it out, in order.
struct Effects {
  std::vector<Letter> letters;
  std::vector<Alarm> alarms;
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
      : self_(self), clocks_(clocks), effects_(&effects) {}

  Address self() const { return self_; }
  Time now() const { return clocks_.shop; }
  Time link_now() const { return clocks_.link; }

  template <typename Body>
  void send(Address to, Body&& body) {
    effects_->letters.emplace_back(self_, to, std::forward<Body>(body));
  }
  void hand_over(Address to, JobPtr job) { send(to, Handover{std::move(job)}); }
  void wake_at(Time at, Wake wake) { effects_->alarms.push_back({self_, at, wake}); }

 private:
  Address self_;
  Clocks clocks_;
  Effects* effects_;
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
};

/// An alarm for the end of this instant, set at most once until it rings.
class SettleAlarm {
 public:
  explicit SettleAlarm(Wake::Reason reason) : reason_(reason) {}

  void set(Turn& turn) {
    if (!std::exchange(set_, true)) turn.wake_at(turn.now(), {reason_});
  }
  void rang() { set_ = false; }

 private:
  Wake::Reason reason_;
  bool set_ = false;
};

}  // namespace takt
