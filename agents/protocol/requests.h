#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "agents/protocol/custody_messages.h"

// The requests that clients send to a running shop, and the coordinator's answers. A request or its
// reply may be lost, so every request is idempotent: it is safe to send it again.

namespace takt {

/// Desk to coordinator: places a complete order, whose operation times are already drawn.
struct PlaceOrder {
  static constexpr MessageTraits kTraits{.directions = kDeskToCoordinator};

  std::shared_ptr<const Order> order;

  std::string text(const MessageFormat& /*format*/) const { return "place " + order->id; }
};

/// Desk to coordinator: cancels an order. It has no effect on an order that has closed.
struct CancelOrder {
  static constexpr MessageTraits kTraits{.directions = kDeskToCoordinator};

  std::string id;

  std::string text(const MessageFormat& /*format*/) const { return "cancel " + id; }
};

/// Places an order for a product of the catalogue. Its arrival is the present time.
struct AddOrder {
  std::string id;
  std::string product;
  Time due = kNever;
  std::optional<Duration> due_in;  ///< If set, it replaces `due`, and counts from the arrival.
  Terms terms;
};

/// Asks for the order with this `id`. If `id` is empty, it asks for a page of orders, starting at
/// the number `from`.
struct ListOrders {
  std::string id;
  OrderNumber from = 0;
  bool open_only = false;
  bool with_terms = false;  ///< Whether to fill in `OrderEntry::terms`.
};
inline constexpr std::size_t kOrdersPerPage = 100;

/// Asks for the `ShopStatus`.
struct AskStatus {};

/// Fences a machine, which takes its jobs away from it. It has no effect unless the machine is
/// still in `epoch`, so a repeated request does not fence it twice.
struct FenceMachine {
  std::string machine;
  std::uint32_t epoch = 0;
};

/// A person's decision about a job that is in doubt.
enum class Verdict : std::uint8_t {
  unstarted,  ///< The attempt did not start. The same attempt is routed again.
  retry,      ///< A new attempt is routed.
  done,       ///< The operation was finished, and the job moves on.
  scrap,      ///< The job is given up, together with its whole order.
};

/// Gives the verdict on the `Doubt` with this leg.
struct Decide {
  Leg leg;
  Verdict verdict = Verdict::retry;
};

using RequestBody =
    std::variant<PlaceOrder, AddOrder, CancelOrder, ListOrders, AskStatus, FenceMachine, Decide>;

/// Desk to coordinator: a client's request, which is answered with a `Reply`.
struct Request {
  static constexpr MessageTraits kTraits{.directions = kDeskToCoordinator};

  std::uint64_t token = 0;  ///< The client chooses it, and the reply repeats it.
  std::shared_ptr<const RequestBody> body;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("request", token);
  }
};

/// The first three are open. An order is `cancelling` until all its jobs have left the floor.
enum class OrderStatus : std::uint8_t { pool, floor, cancelling, completed, cancelled, scrapped };

inline bool is_open(OrderStatus status) {
  return status < OrderStatus::completed;
}

/// One order, as a client sees it.
struct OrderEntry {
  OrderNumber number = 0;
  std::string id;
  ProductId product;  ///< None for a one-off product.
  std::int64_t quantity = 1;
  Time arrival;
  Time due = kNever;
  OrderStatus status = OrderStatus::pool;
  /// The release time of each part, or `kNever` for a part that has not been released.
  std::vector<Time> releases;
  /// The most recent forecast of its completion.
  Time forecast;
  /// The forecast from the stages that first routed its jobs.
  std::optional<Time> first_forecast;
  /// When it was completed, cancelled or scrapped. It is empty while the order is open.
  std::optional<Time> end;
  /// The order as it was accepted. It is null unless the request asked for it.
  std::shared_ptr<const Order> terms;
  std::optional<Promise> promise;
};

/// A job whose operation may or may not have been done. It waits for a person's `Verdict`.
struct Doubt {
  Leg leg;
  std::string order_id;
  std::string operation;  ///< The operation's name after its part's path, as "casing/drill".
  MachineId machine;
  std::uint32_t attempt = 1;
};

/// What the coordinator knows about one agent.
struct AgentEntry {
  Address address;
  bool heard = false;      ///< Whether the agent is reachable.
  std::uint64_t boot = 0;  ///< Its incarnation, or 0 before the first contact.
  Beat beat;               ///< Its last heartbeat.
  // The remaining fields are only for machines.
  std::uint32_t epoch = 0;
  bool fencing = false;        ///< Whether the last fence is still in progress.
  std::uint32_t reissued = 0;  ///< The number of jobs that the last fence routed again.
  std::string order_id;        ///< The order of the running job.
  /// Whether it was fenced and has been silent since. A restart of the coordinator resets this.
  bool fenced = false;
};

/// Every order that was ever accepted is counted in exactly one of these.
struct OrderCounts {
  std::int64_t open = 0;
  std::int64_t completed = 0;
  std::int64_t cancelled = 0;
  std::int64_t scrapped = 0;
};

struct ShopStatus {
  OrderCounts orders;
  std::int64_t pooled_jobs = 0;
  std::vector<AgentEntry> agents;  ///< The coordinator, then the stages, then the machines.
  std::vector<Doubt> doubts;
};

/// The content of a `Reply`. Each kind of request fills in only the fields that apply to it.
struct Answer {
  /// Why the request was refused, as text for a person. It is empty on success.
  std::string refusal;
  /// Whether the refusal is temporary, so that the client should send the same request again.
  bool try_later = false;
  Time now;  ///< The shop time.
  /// Whether the order had already been accepted, or the doubt already decided.
  bool repeated = false;
  std::vector<OrderEntry> orders;    ///< The order that the request names, or a page.
  std::optional<OrderNumber> more;   ///< Where the next page starts, if there is one.
  std::optional<ShopStatus> status;  ///< Set for `AskStatus`, `FenceMachine` and `Decide`.
};

/// Coordinator to desk: the answer to the `Request` with this token. It is sent only after the
/// request's changes are stored.
struct Reply {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToDesk};

  std::uint64_t token = 0;
  std::shared_ptr<const Answer> answer;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("reply", token);
  }
};

}  // namespace takt
