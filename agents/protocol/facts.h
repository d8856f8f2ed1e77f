#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "agents/protocol/messages.h"

// What an agent stores, so that it can carry on after it dies. They are facts, not inputs to
// replay, so a newer release can read them. Each replaces any other with the same key.

namespace takt {

struct Identity {
  std::uint64_t boot = 0;
  std::uint32_t epoch = 0;  ///< a machine's own
};

struct LinkCount {
  Address peer;
  std::uint32_t epoch = 0;
  std::uint64_t sent = 0;
  std::uint64_t accepted = 0;
};

/// A reliable message that its receiver has not acknowledged.
struct Outgoing {
  Address to;
  std::uint64_t number = 0;
  std::shared_ptr<const Contents> contents;
};

/// A job in this agent's custody, as it was when it came.
struct HeldJob {
  Time since;
  std::shared_ptr<const Job> job;
};

/// A stage's copy of a job that it gave to a machine, until the next holder confirms.
struct RoutedJob {
  MachineId machine;
  std::uint32_t epoch = 0;
  std::uint32_t started = 0;  ///< the last attempt that the machine was let start, or 0
  std::shared_ptr<const Job> job;
};

/// A fence under way: at a keeper, `awaited` counts witnesses. At the coordinator it counts
/// keepers, and the fact stays once they have all answered.
struct Fencing {
  MachineId machine;
  std::uint32_t epoch = 0;
  std::uint32_t awaited = 0;
  std::uint32_t reissued = 0;
};

struct MachineWork {
  Tooling tooling;
  std::optional<Start> running;  ///< stored before it is sent
  bool cancelled = false;        ///< the running job's order
};

/// An order that a stage turns away.
struct CancelledOrder {
  OrderNumber order = 0;
};

/// One number that a rule has learned. The rule names it, and uses what it needs of the rest to say
/// what the number is of. Times are in microseconds.
struct LearnedParameter {
  std::string name;
  double value = 0;
  ProductId product;
  MachineId machine;
  StageId stage;
  std::uint32_t operations = 0;
};

struct Learned {
  std::vector<LearnedParameter> parameters;
};

/// These two are never erased: they are the order history.
struct OrderTerms {
  OrderNumber number = 0;
  std::shared_ptr<const Order> order;
};

struct OrderState {
  OrderNumber number = 0;
  std::vector<Time> releases;    ///< by part; `kNever` for one that has not gone out
  std::uint32_t unfinished = 0;  ///< jobs, wherever they are
  std::uint32_t on_floor = 0;
  Time last_end;  ///< of the finished jobs' operations
  std::optional<Time> cancelled;
  bool scrapped = false;         ///< that is why it was cancelled
  std::optional<Time> forecast;  ///< the stages' own
  std::optional<Promise> promise;
};

/// What a released job adds to its machines' loads.
struct Booking {
  JobId job;
  std::vector<MachineTime> loads;
  bool from_pool = false;
  bool urgent = false;
};

/// An agent is handed them back in this order of kinds.
using Fact = std::variant<Identity, LinkCount, Outgoing, RoutedJob, Fencing, MachineWork,
                          CancelledOrder, Learned, OrderTerms, OrderState, Booking, HeldJob>;

struct FactKey {
  std::size_t kind = 0;  ///< its place in `Fact`
  Address peer;          ///< the coordinator, for a kind that has none
  std::uint64_t first = 0;
  std::uint64_t second = 0;

  template <typename Kind, std::size_t kIndex = 0>
  static constexpr FactKey of(Address peer, std::uint64_t first = 0, std::uint64_t second = 0) {
    if constexpr (std::is_same_v<std::variant_alternative_t<kIndex, Fact>, Kind>) {
      return {kIndex, peer, first, second};
    } else {
      return of<Kind, kIndex + 1>(peer, first, second);
    }
  }

  auto operator<=>(const FactKey&) const = default;
};

FactKey key_of(const Fact& fact);

/// A change to a journal.
struct JournalEntry {
  FactKey key;
  std::optional<Fact> fact;  ///< none erases
};

}  // namespace takt
