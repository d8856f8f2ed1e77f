#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "agents/protocol/custody_messages.h"

// What people and their programs ask of a running shop, and its answers. A request may be lost or
// repeated, so each is safe to send again.

namespace takt {

/// Desk to coordinator. The order's times are drawn.
struct PlaceOrder {
  static constexpr MessageTraits kTraits{.directions = kDeskToCoordinator};

  std::shared_ptr<const Order> order;

  std::string text(const MessageFormat& /*format*/) const { return "place " + order->id; }
};

/// Desk to coordinator. It has no effect on an order that has closed.
struct CancelOrder {
  static constexpr MessageTraits kTraits{.directions = kDeskToCoordinator};

  std::string id;

  std::string text(const MessageFormat& /*format*/) const { return "cancel " + id; }
};

/// An order for a product of the catalogue, arriving now.
struct AddOrder {
  std::string id;
  std::string product;
  Time due = kNever;
  std::optional<Duration> due_in;  ///< from its arrival, in place of `due`
  Terms terms;
};

/// Asks for one order by its id, or else for a page of them, by number.
struct ListOrders {
  std::string id;
  OrderNumber from = 0;
  bool open_only = false;
  bool with_terms = false;
};
inline constexpr std::size_t kOrdersPerPage = 100;

struct AskStatus {};

/// Takes a machine's jobs from it. It has no effect unless the machine is still in `epoch`.
struct FenceMachine {
  std::string machine;
  std::uint32_t epoch = 0;
};

/// What a person finds to be true of a job that may have started.
enum class Verdict : std::uint8_t {
  unstarted,  ///< route the same attempt again
  retry,      ///< route a new attempt
  done,       ///< pass the job on
  scrap,      ///< give up its order
};

struct Decide {
  Leg leg;
  Verdict verdict = Verdict::retry;
};

using RequestBody =
    std::variant<PlaceOrder, AddOrder, CancelOrder, ListOrders, AskStatus, FenceMachine, Decide>;

/// Desk to coordinator.
struct Request {
  static constexpr MessageTraits kTraits{.directions = kDeskToCoordinator};

  std::uint64_t token = 0;  ///< the asker's own, for the reply to echo
  std::shared_ptr<const RequestBody> body;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("request", token);
  }
};

enum class OrderStatus : std::uint8_t { pool, floor, cancelling, completed, cancelled, scrapped };

inline bool is_open(OrderStatus status) {
  return status < OrderStatus::completed;
}

struct OrderEntry {
  OrderNumber number = 0;
  std::string id;
  ProductId product;  ///< none if it is one of a kind
  std::int64_t quantity = 1;
  Time arrival;
  Time due = kNever;
  OrderStatus status = OrderStatus::pool;
  std::vector<Time> releases;          ///< by part; `kNever` for one that has not gone out
  Time forecast;                       ///< of its completion: the latest
  std::optional<Time> first_forecast;  ///< by the stages that first routed its jobs
  std::optional<Time> end;             ///< its completion, or when it was cancelled or scrapped
  std::shared_ptr<const Order> terms;  ///< null unless asked for
  std::optional<Promise> promise;
};

/// A job that may have started, and waits for a person.
struct Doubt {
  Leg leg;
  std::string order_id;
  std::string operation;  ///< with its part's path
  MachineId machine;
  std::uint32_t attempt = 1;
};

struct AgentEntry {
  Address address;
  bool heard = false;
  std::uint64_t boot = 0;  ///< 0 until it is first heard
  Beat beat;               ///< its last
  // Of a machine.
  std::uint32_t epoch = 0;
  bool fencing = false;        ///< the last fence is still under way
  std::uint32_t reissued = 0;  ///< by the last fence
  std::string order_id;        ///< of the job that it runs
  bool fenced = false;  ///< and not heard since, as far as this start of the coordinator knows
};

/// Every order that was ever accepted is one of these.
struct OrderCounts {
  std::int64_t open = 0;
  std::int64_t completed = 0;
  std::int64_t cancelled = 0;
  std::int64_t scrapped = 0;
};

struct ShopStatus {
  OrderCounts orders;
  std::int64_t pooled_jobs = 0;
  std::vector<AgentEntry> agents;  ///< the coordinator, the stages, then the machines
  std::vector<Doubt> doubts;
};

struct Answer {
  std::string refusal;     ///< why nothing was done, for a person; empty if all is well
  bool try_later = false;  ///< the refusal is no fault of the request
  Time now;
  bool repeated = false;             ///< the order had been accepted, or the doubt settled, before
  std::vector<OrderEntry> orders;    ///< the one in question, or a page
  std::optional<OrderNumber> more;   ///< where the next page starts
  std::optional<ShopStatus> status;  ///< after `AskStatus`, `FenceMachine` and `Decide`
};

/// Coordinator to desk, once whatever the request changed is stored.
struct Reply {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToDesk};

  std::uint64_t token = 0;
  std::shared_ptr<const Answer> answer;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("reply", token);
  }
};

}  // namespace takt
