#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "agents/slots.h"
#include "coordinator/coordinator.h"
#include "coordinator/history.h"
#include "coordinator/membership.h"

namespace takt {

/// The coordinator of a shop that runs on the wall clock. It wraps a `Coordinator`, and also
/// answers clients' requests, keeps the history and the users, starts fences, and keeps the jobs
/// that are in doubt until a person decides. A bad request does not throw: it gets a reply with the
/// reason for the refusal.
class CoordinatorService final : public Agent {
 public:
  /// New orders are refused at this number of open orders. It is the only limit on work in
  /// progress: an agent never refuses a job for lack of space.
  static constexpr std::int64_t kMaxOpenOrders = 100'000;

  /// The settings must have a `directory` and a `link`. It throws as `Coordinator` does.
  explicit CoordinatorService(const CoordinatorSettings& settings);

  void handle(Address from, Message& message, Turn& turn) override;
  void recall(const Fact& fact) override;

 private:
  /// A reply with new promises. It waits for a projection or for the stages' forecast, but no
  /// longer than `reply_timeout_`.
  struct PendingReply {
    std::uint64_t token = 0;
    Answer answer;
  };

  /// A quote that waits for its projections, or for those of the quotes before it.
  struct PendingQuote {
    std::uint64_t token = 0;
    std::shared_ptr<const Order> spec;
    Time deadline;  ///< In link time. After it, the quote is answered with an estimate.
    bool is_answered = false;
    Quoted results;  ///< Each of its two tasks gives one half.
    int ended_tasks = 0;
  };

  /// The request that is being answered.
  struct Call {
    std::uint64_t token = 0;
    const std::string& user;
    Turn& turn;
    bool awaits_promise = false;  ///< Set to make the reply a `PendingReply`.
    bool is_deferred = false;     ///< Set if something else will send the reply.
  };

  void dispatch(Address from, Message& message, Turn& turn);
  void boot(Turn& turn);
  /// Takes a machine's event into the picture of the floor.
  void follow(const HistoryEvent& event);
  void on_heartbeat(Turn& turn);
  void on_beat(Address from, const Beat& beat, Turn& turn);
  void on_doubt(Address from, JobPtr job, Turn& turn);
  /// Puts into the history what the `Coordinator` has told the desk.
  void note_for_history(const Message& message, Turn& turn);
  void record(HistoryEvent event, Call& call);
  void serve(const Request& request, Turn& turn);
  static void send_answer(std::uint64_t token, Answer answer, Turn& turn);
  void send_reply(PendingReply& reply, Turn& turn);
  void send_ready_replies(Turn& turn);
  /// Takes back the jobs in doubt whose orders are cancelled, as nobody needs to decide about them.
  void drop_cancelled_doubts(Turn& turn);
  /// Refuses a change that an agent of an older release would not follow.
  void require_agents_take_changes() const;

  // Each `answer` throws `InputError` to refuse the request, before it has changed anything.

  // The requests that change orders, in order_requests.cpp.
  Answer answer(const PlaceOrder& place, Call& call);
  Answer answer(const AddOrder& add, Call& call);
  Answer answer(const AddOrders& list, Call& call);
  Answer answer(const AmendOrder& amend, Call& call);
  Answer answer(const PauseOrder& pause, Call& call);
  Answer answer(const CancelOrder& cancel, Call& call);
  Answer accept(std::shared_ptr<const Order> spec, Call& call);
  /// The answer to a request to add an order, if the shop has ever had one with this id.
  std::optional<Answer> repeat_answer(const std::string& id, Turn& turn);
  /// Makes the order that `add` describes, with its times drawn, and checks it.
  std::shared_ptr<const Order> make_order(const AddOrder& add, Time now) const;
  void check_order(const Order& order, Time now) const;
  void check_length(const Order& order, Time now) const;
  void cancel(const BookedOrder& order, bool scrapped, Call& call);

  // Verdicts, in doubt_requests.cpp.
  Answer answer(const Decide& decide, Call& call);
  Answer answer(const DecideMany& many, Call& call);
  void decide(JobPtr job, Verdict verdict, Call& call);
  void record_verdict(const Job& job, Verdict verdict, Call& call);

  // Quotes, in quote_requests.cpp.
  Answer answer(const QuoteOrder& quote_order, Call& call);
  void start_quote(Turn& turn);
  void on_quoted(const Quoted& half, Turn& turn);
  void answer_overdue_quotes(Turn& turn);
  Answer estimate_answer(const std::shared_ptr<const Order>& spec, Time now);
  Answer quote_answer(const std::shared_ptr<const Order>& spec, const Promise& promise) const;

  // The requests that change machines and users, in plant_requests.cpp.
  Answer answer(const FenceMachine& fence, Call& call);
  Answer answer(const ChangeMachine& change, Call& call);
  Answer answer(const Recover& recover, Call& call);
  Answer answer(const AddUser& add, Call& call);
  Answer answer(const RemoveUser& remove, Call& call);
  Answer answer(const ListUsers& list, Call& call) const;
  MachineId machine_named(const std::string& name) const;
  void change_users(HistoryEvent::Type type, const User& user, Call& call);

  // The requests that only read, in read_requests.cpp.
  Answer answer(const ListOrders& list, Call& call) const;
  Answer answer(const ShowOrder& show, Call& call) const;
  Answer answer(const AskStatus& ask, Call& call);
  Answer answer(const ListEvents& list, Call& call) const;
  Answer answer(const AskTimeline& ask, Call& call) const;
  Answer answer(const AskSnapshot& ask, Call& call) const;
  /// Returns a copy of the order, from the book or from the archive.
  std::optional<BookedOrder> find_order(const std::string& id, const Turn& turn) const;
  BookedOrder order_named(const std::string& id, const Turn& turn) const;
  OrderEntry entry_of(const BookedOrder& order, Time now) const;
  bool is_at_risk(const BookedOrder& order, Time now) const;
  std::vector<JobEntry> jobs_of(const BookedOrder& order) const;
  std::vector<OperationEntry> running_operations(Time now) const;
  /// Lists the projected operations that are `wanted`, by start.
  std::vector<OperationEntry> coming_operations(
      const std::function<bool(const ProjectedOperation&)>& wanted, std::size_t limit,
      const Turn& turn) const;

  std::shared_ptr<const Directory> directory_;
  std::shared_ptr<const FloorSettings> floor_;  ///< It may be null, as in the settings.
  std::uint64_t seed_;
  std::uint64_t settings_version_;
  Coordinator coordinator_;
  Duration reply_timeout_;
  Membership membership_;
  History history_;
  UserList users_;
  /// The jobs that are in doubt. The coordinator is their holder.
  std::map<Leg, JobPtr> doubts_;
  /// The orders in the book whose release is in the history.
  std::set<OrderNumber> released_;
  Slots<PendingReply> replies_;
  std::deque<PendingQuote> quotes_;  ///< The projections of the first are running.
  /// The number of orders at risk. It is dropped with each heartbeat, projection and change.
  std::optional<std::int64_t> at_risk_;
  /// The last `operation_started` of each machine.
  std::map<MachineId, HistoryEvent> last_starts_;
};

}  // namespace takt
