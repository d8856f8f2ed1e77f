#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "agents/protocol/change_messages.h"
#include "agents/protocol/custody_messages.h"
#include "agents/protocol/history.h"
#include "agents/protocol/recovery_messages.h"
#include "agents/protocol/user.h"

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
  std::vector<std::string> done;  ///< As `Order::done`.
};

/// Asks what `AddOrder` would answer, and which orders it would make late. It stores nothing. If
/// the order has no id, random times count as their means.
struct QuoteOrder {
  AddOrder order;
};

/// Changes the terms of an open order. A field that is empty stays as it is.
struct AmendOrder {
  std::string id;
  std::optional<Time> due;         ///< `kNever` removes the due date.
  std::optional<Duration> due_in;  ///< If set, it replaces `due`, and counts from now.
  std::optional<Quantity> quantity;
  std::array<std::optional<double>, kCostFields.size()> costs;  ///< Parallel to `kCostFields`.
};

/// Places several orders, which share one commit and one projection. If a row is refused, the rows
/// before it stay placed, and `Answer::orders` has those.
struct AddOrders {
  static constexpr std::size_t kMaxRows = 1000;

  struct Row {
    AddOrder order;
    /// If set, it is applied to an open order that already has this id.
    std::optional<AmendOrder> update;
  };

  std::vector<Row> rows;
};

/// Pauses or resumes an open order.
struct PauseOrder {
  std::string id;
  bool paused = true;
};

/// Asks for an order with its `jobs`, its `operations` and its `events`.
struct ShowOrder {
  std::string id;
};

/// Takes a machine out of use, or back into use. It is answered with the status.
struct ChangeMachine {
  /// `resume` ends a drain, and a maintenance that has begun. `cancel_maintenance` removes each one
  /// that overlaps `window`.
  enum class Action : std::uint8_t { drain, resume, plan_maintenance, cancel_maintenance };

  std::string machine;
  Action action = Action::drain;
  Interval window;
};

inline constexpr std::size_t kEventsPerPage = 1000;

/// Asks for a page of the history: the events after the number `since`, by number.
struct ListEvents {
  std::uint64_t since = 0;
  std::string order_id;  ///< If it is not empty, only the events of this order.
  Time from;             ///< Only the events from this time on,
  Time to = kNever;      ///< and before this time.
  std::uint32_t limit = kEventsPerPage;
  bool without_order = false;  ///< Only the events of machines and users.
};

/// Asks for the `operations` that overlap a window of time, past and projected.
struct AskTimeline {
  /// The most past operations, and the most projected ones. Those nearest to now are kept.
  static constexpr std::size_t kMaxOperations = 3000;

  Interval window;
};

/// Asks for the open orders as they stand, as a scenario in `Answer::document`.
struct AskSnapshot {
  bool plant_only = false;  ///< Asks for the deployed scenario instead, without its orders.
  bool repool = false;      ///< Leaves the orders in the pool to the scenario's release rule.
};

/// Adds a user. If the name is taken, the user keeps the old token and gets this role, and
/// `Answer::repeated` is set unless the token is the same. It is answered with all `users`.
struct AddUser {
  User user;
};

struct RemoveUser {
  std::string name;
};

struct ListUsers {};

/// Asks for the order with this `id`. If `id` is empty, it asks for a page of orders, starting at
/// the number `from`.
struct ListOrders {
  std::string id;
  OrderNumber from = 0;
  bool open_only = false;
  bool with_terms = false;  ///< Whether to fill in `OrderEntry::terms`.
  /// If it is not empty, only the orders whose id or product contains it, in any ASCII case.
  std::string search;
  bool at_risk = false;     ///< Only the open orders whose forecast is after their due date.
  Time open_since;          ///< Only the orders that had not closed before this time.
  std::uint32_t limit = 0;  ///< The size of the page, up to `kMaxOrdersPerPage`. 0 is the default.
};
inline constexpr std::size_t kOrdersPerPage = 100;
inline constexpr std::size_t kMaxOrdersPerPage = 1000;

/// Asks for the `ShopStatus`.
struct AskStatus {};

/// Fences a machine, which takes its jobs away from it. It has no effect unless the machine is
/// still in `epoch`, so a repeated request does not fence it twice.
struct FenceMachine {
  std::string machine;
  std::uint32_t epoch = 0;
};

/// Brings back an agent whose journal is faulty, and any other such agent with it. It is answered
/// with the status, and has no effect unless the coordinator knows of the agent's fault.
struct Recover {
  std::string agent;                 ///< Its address.
  std::vector<std::string> without;  ///< The silent machines to leave out, which are then fenced.
};

/// A person's decision about a job that is in doubt.
enum class Verdict : std::uint8_t {
  unstarted,  ///< The attempt did not start. The same attempt is routed again.
  retry,      ///< A new attempt is routed.
  done,       ///< The operation was finished, and the job moves on.
  scrap,      ///< The job is given up, together with its whole order.
  finished,   ///< This operation and all the job's later ones were finished.
};

/// Gives the verdict on the `Doubt` with this leg.
struct Decide {
  Leg leg;
  Verdict verdict = Verdict::retry;
};

/// Gives one verdict on several jobs, in one commit. A leg that is not in doubt is skipped.
struct DecideMany {
  std::vector<Leg> legs;
  Verdict verdict = Verdict::retry;
};

using RequestBody = std::variant<PlaceOrder, AddOrder, CancelOrder, ListOrders, AskStatus,
                                 FenceMachine, Decide, QuoteOrder, AmendOrder, AddOrders,
                                 PauseOrder, ShowOrder, ChangeMachine, ListEvents, AskTimeline,
                                 AskSnapshot, AddUser, RemoveUser, ListUsers, Recover, DecideMany>;

/// Whether the request changes nothing in the shop.
inline bool only_reads(const RequestBody& body) {
  const auto is_any_of = [&]<typename... Kinds>() {
    return (std::holds_alternative<Kinds>(body) || ...);
  };
  return is_any_of.operator()<ListOrders, AskStatus, QuoteOrder, ShowOrder, ListEvents, AskTimeline,
                              AskSnapshot, ListUsers>();
}

/// Desk to coordinator: a client's request, which is answered with a `Reply`.
struct Request {
  static constexpr MessageTraits kTraits{.directions = kDeskToCoordinator};

  std::uint64_t token = 0;  ///< The client chooses it, and the reply repeats it.
  std::shared_ptr<const RequestBody> body;
  std::string user;  ///< Who asks, for the history. It may be empty.

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("request", token);
  }
};

/// The first four are open. An order is `cancelling` until all its jobs have left the floor.
enum class OrderStatus : std::uint8_t {
  pool,
  floor,
  paused,
  cancelling,
  completed,
  cancelled,
  scrapped
};

inline bool is_open(OrderStatus status) {
  return status < OrderStatus::completed;
}

/// One order, as a client sees it.
struct OrderEntry {
  OrderNumber number = 0;
  std::string id;
  ProductId product;  ///< None for a one-off product.
  Quantity quantity = 1;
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
  /// Its completion in the last projection. `forecast` corrects that by the errors of past ones.
  std::optional<Time> projected;
  Terms costs;  ///< Its terms, of which `quantity` repeats the field above.
  /// The least good quantity that any of its jobs has left, if a machine has reported scrap.
  std::optional<Quantity> yield;

  bool is_at_risk() const {
    return is_open(status) && status != OrderStatus::cancelling && forecast > due;
  }
};

/// Where one job of an open order is.
struct JobEntry {
  enum class Place : std::uint8_t { pool, awaiting_parts, waiting, running, in_doubt, finished };

  std::string part;  ///< The part's path, as "casing/lid". It is empty for the root.
  Place place = Place::pool;
  std::string operation;  ///< Its current or next operation, if that is known.
  StageId stage;          ///< The stage of that operation.
  MachineId machine;      ///< Only while it is running or in doubt.
  Quantity quantity = 0;
};

/// One attempt at an operation, in the past or in the last projection.
struct OperationEntry {
  enum class Kind : std::uint8_t { finished, failed, running, projected };

  Kind kind = Kind::finished;
  std::string order_id;
  std::string operation;
  MachineId machine;
  Interval time;         ///< The end of a running operation is projected.
  bool at_risk = false;  ///< Whether its order is at risk.
};

/// A time in which a machine's calendar is closed.
struct ClosedTime {
  MachineId machine;
  Interval time;
};

/// An order that a quoted order would make late.
struct DelayedOrder {
  std::string id;
  Time due;
  Time before;  ///< Its forecast without the quoted order.
  Time after;   ///< Its forecast with it.
};

/// A job whose operation may or may not have been done. It waits for a person's `Verdict`.
struct Doubt {
  Leg leg;
  std::string order_id;
  std::string operation;  ///< The operation's name after its part's path, as "casing/drill".
  MachineId machine;
  std::uint32_t attempt = 1;
  /// Whether a recovery could not tell how far the job had come. Later operations may then be done
  /// too, and the machine and the attempt are only the likeliest ones.
  bool unverified = false;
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
  /// When it is out of use. The machine knows this once `beat.use_version` is its version.
  MachineUse use;
  /// For any agent: why it serves nothing, if its journal cannot be trusted.
  std::optional<JournalFault> journal_fault;
};

/// Every order that was ever accepted is counted in exactly one of these.
struct OrderCounts {
  std::int64_t open = 0;
  std::int64_t completed = 0;
  std::int64_t cancelled = 0;
  std::int64_t scrapped = 0;
};

struct RecoveryStatus {
  /// Whether the shop is suspended for a recovery. The status then has no orders and no doubts, as
  /// when the coordinator has a `journal_fault`.
  bool in_progress = false;
  std::vector<Address> awaited;  ///< The agents whose answers that recovery still needs.
  std::optional<RecoveryReport> last;
};

/// One of the two processes of an agent that has a standby.
struct CopyStatus {
  /// `active` holds the lease, and `ready` could take it over.
  enum class State : std::uint8_t { silent, not_ready, ready, active };

  std::string agent;
  std::string host;
  State state = State::silent;
  std::string problem;             ///< Why it is not ready.
  std::vector<std::string> hears;  ///< The peers whose messages have lately reached it.
};

struct ShopStatus {
  OrderCounts orders;
  std::int64_t pooled_jobs = 0;
  std::vector<AgentEntry> agents;  ///< The coordinator, then the stages, then the machines.
  std::vector<Doubt> doubts;
  std::int64_t at_risk = 0;            ///< The number of orders that are at risk.
  std::uint64_t settings_version = 0;  ///< The coordinator's, as in `HouseRules`.
  RecoveryStatus recovery;
  // The coordinator's host sets these two.
  std::uint64_t failed_tasks = 0;  ///< Its background tasks that have failed since it started.
  std::vector<CopyStatus> copies;
};

/// See coordinator/shop_picture.h.
struct ShopPicture;

/// Why a request is refused: it is malformed, it names something that does not exist, or the state
/// of what it names does not allow it.
enum class RefusalKind : std::uint8_t { invalid, unknown, conflict };

/// The content of a `Reply`. Each kind of request fills in only the fields that apply to it.
struct Answer {
  /// Why the request was refused, as text for a person. It is empty on success.
  std::string refusal;
  /// Whether the refusal is temporary, so that the client should send the same request again.
  bool try_later = false;
  Time now;  ///< The shop time.
  /// Whether the shop already was as the request wants it, so that nothing has changed.
  bool repeated = false;
  std::vector<OrderEntry> orders;   ///< The order that the request names, or a page.
  std::optional<OrderNumber> more;  ///< The `from` or `since` of the next page, if there is one.
  /// Set for `AskStatus`, `FenceMachine`, `Decide`, `DecideMany`, `ChangeMachine` and `Recover`.
  std::optional<ShopStatus> status;
  RefusalKind refusal_kind = RefusalKind::invalid;
  /// Remarks for a person on a request that was carried out, as sentences without a full stop.
  std::vector<std::string> notes;
  /// Why the shop can only be read at present. It is empty if it can be changed.
  std::string read_only;
  /// For `AddOrders`, how many of `orders` were added, and how many were amended.
  std::uint32_t added = 0;
  std::uint32_t amended = 0;
  std::vector<DelayedOrder> makes_late;  ///< For `QuoteOrder`, sorted by due date.
  std::vector<JobEntry> jobs;
  std::vector<OperationEntry> operations;  ///< Sorted by start.
  /// For `AskTimeline`, the part of its window for which no operation is left out.
  Interval complete;
  /// For `AskTimeline`. It is empty if the window has too many.
  std::vector<ClosedTime> off_shift;
  std::vector<HistoryEvent> events;
  /// For `ListEvents`, the numbers of the oldest event that is still kept, and of the newest. Both
  /// are 0 while there is none.
  std::uint64_t first_event = 0;
  std::uint64_t last_event = 0;
  std::vector<User> users;  ///< Sorted by name.
  /// For `AskSnapshot`, the coordinator gives `picture`, and its host turns that into `document`.
  std::shared_ptr<const ShopPicture> picture;
  std::string document;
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
