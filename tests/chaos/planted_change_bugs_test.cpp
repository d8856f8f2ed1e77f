// The checks of changes and of the history can fail: each test plants a bug in otherwise real
// agents.

#include <gmock/gmock.h>

#include "chaos/planting.h"

namespace takt {
namespace {

template <typename Body>
class Ignores final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    if (!std::holds_alternative<Body>(message)) inner().handle(from, message, turn);
  }
};

/// After a restart, it does not recall facts of this kind.
template <typename Kind>
class Forgets final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void recall(const Fact& fact) override {
    if (!std::holds_alternative<Kind>(fact)) inner().recall(fact);
  }
};

/// A stage that multiplies a revision's times by its quantity, which they already include.
class ScalesAgain final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    if (auto* revise = std::get_if<Revise>(&message)) {
      auto product = std::make_shared<Product>(*revise->spec->product);
      for (Part& part : product->parts) part.change_quantity(1, revise->spec->terms.quantity);
      auto order = std::make_shared<Order>(*revise->spec);
      order->product = std::move(product);
      revise->spec = std::move(order);
    }
    inner().handle(from, message, turn);
  }
};

/// A machine that stores its use, and works on all the same.
class OnlyStoresItsUse final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    if (const auto* use = std::get_if<MachineUse>(&message)) {
      turn.store(*use);
    } else {
      inner().handle(from, message, turn);
    }
  }
};

/// A machine that gives up its running attempt when it is drained.
class AbortsOnADrain final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    if (const auto* started = std::get_if<Started>(&message)) sequence_ = started->sequence;
    const bool drains = std::holds_alternative<MachineUse>(message);
    inner().handle(from, message, turn);
    Message failure = Done{.sequence = sequence_, .failed = true};
    if (drains) inner().handle(Address::controller_of(turn.self().machine()), failure, turn);
  }

 private:
  std::uint64_t sequence_ = 0;
};

class CountsEventsFromOneAgain final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void recall(const Fact& fact) override {
    Fact recalled = fact;
    if (auto* totals = std::get_if<ArchiveTotals>(&recalled)) totals->last_event = 0;
    inner().recall(recalled);
  }
};

/// A coordinator that changes the events of each batch that it gets.
template <auto kChange>
class Garbles final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    if (auto* batch = std::get_if<EventBatch>(&message)) {
      auto events = std::make_shared<std::vector<PendingEvent>>(*batch->events);
      kChange(*events);
      batch->events = std::move(events);
    }
    inner().handle(from, message, turn);
  }
};

void hide_work_after_a_fence(std::vector<PendingEvent>& events) {
  for (auto& [mark, event] : events) {
    if (mark.epoch > 0) event = {.type = HistoryEvent::Type::machine_up, .machine = event.machine};
  }
}

void hide_rework(std::vector<PendingEvent>& events) {
  for (PendingEvent& pending : events) pending.event.needs_rework = false;
}

void swap_first_two(std::vector<PendingEvent>& events) {
  if (events.size() > 1) std::swap(events[0].event, events[1].event);
}

/// A coordinator that records one more pause than there was, for each pause that it is asked for.
class RecordsPausesTwice final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    const auto* request = std::get_if<Request>(&message);
    const auto* pause = request != nullptr ? std::get_if<PauseOrder>(request->body.get()) : nullptr;
    if (pause != nullptr) paused_ = pause->id;
    if (auto* batch = std::get_if<EventBatch>(&message); batch != nullptr && !paused_.empty()) {
      auto events = std::make_shared<std::vector<PendingEvent>>(*batch->events);
      events->back().event = {.type = HistoryEvent::Type::order_paused,
                              .order_id = std::exchange(paused_, {})};
      batch->events = std::move(events);
    }
    inner().handle(from, message, turn);
  }

 private:
  std::string paused_;
};

TEST(PlantedChangeBugs, WithNoneTheSameFaultsBreakNothing) {
  expect_no_violation({"amend", "order-pause", "drain", "maintenance", "loss"});
}

TEST(PlantedChangeBugs, AMachineThatIgnoresRevisions) {
  const auto bug = within_custodian<Ignores<Revise>>(Role::machine);
  expect_found({"order-pause"}, bug, "guarantee 6: .* while that is paused");
  expect_found({"amend"}, bug, "guarantee 6: .* on terms that were amended");
}

TEST(PlantedChangeBugs, ScalingTimesTwice) {
  expect_found({"amend"}, within_custodian<ScalesAgain>(Role::stage),
               "guarantee 6: .* with a time that is not");
}

TEST(PlantedChangeBugs, WorkingWhileOutOfUse) {
  const auto bug = within_custodian<OnlyStoresItsUse>(Role::machine);
  expect_found({"drain"}, bug, "guarantee 6: .* while it is drained");
  expect_found({"maintenance"}, bug, "guarantee 6: .* during its maintenance");
}

TEST(PlantedChangeBugs, ADrainThatPutsAJobInDoubt) {
  expect_found({"drain"}, within_custodian<AbortsOnADrain>(Role::machine),
               "guarantee 6: .* was never fenced");
}

TEST(PlantedChangeBugs, KeepingARevisionForEver) {
  expect_found({"amend"}, within_custodian<Ignores<Forget>>(Role::stage),
               "guarantee 3: a revision is left");
}

TEST(PlantedHistoryBugs, NeverConfirmingEvents) {
  expect_found({"delay"}, within_custodian<Ignores<EventBatch>>(Role::coordinator),
               "guarantee 3: an event is left");
}

TEST(PlantedHistoryBugs, ReusingNumbersAfterACrash) {
  expect_found({"crash"}, within_custodian<CountsEventsFromOneAgain>(Role::coordinator),
               "guarantee 7: event 1 follows");
}

TEST(PlantedHistoryBugs, StoringAnEventAgainAfterACrash) {
  expect_found({"crash"}, within_custodian<Forgets<EventCursor>>(Role::coordinator),
               "guarantee 7: .* or not so often: operation_");
}

TEST(PlantedHistoryBugs, LosingEventsInAFence) {
  expect_found({"fence"}, within_custodian<Garbles<hide_work_after_a_fence>>(Role::coordinator),
               "guarantee 7: the history lacks operation_");
}

TEST(PlantedHistoryBugs, AWrongOutcome) {
  expect_found({"delay"}, within_custodian<Garbles<hide_rework>>(Role::coordinator),
               "guarantee 7: .* did not happen.* operation_finished");
}

TEST(PlantedHistoryBugs, EventsOutOfOrder) {
  expect_found({"partition"}, within_custodian<Garbles<swap_first_two>>(Role::coordinator),
               "guarantee 7: .* is out of order");
}

TEST(PlantedHistoryBugs, RecordingAChangeTwice) {
  expect_found({"order-pause"}, within_custodian<RecordsPausesTwice>(Role::coordinator),
               "guarantee 7: .* or not so often: order_paused");
}

}  // namespace
}  // namespace takt
