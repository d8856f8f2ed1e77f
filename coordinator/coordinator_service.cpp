#include "coordinator/coordinator_service.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "coordinator/refusal.h"
#include "shop/limits.h"
#include "shop/text.h"

namespace takt {
namespace {

/// However slow the heartbeats are, a client gets its answer within this time.
constexpr Duration kMaxReplyWait = kSecond * 2;

}  // namespace

CoordinatorService::CoordinatorService(const CoordinatorSettings& settings)
    : directory_(settings.directory),
      floor_(settings.floor),
      seed_(settings.rules.seed),
      settings_version_(settings.rules.settings_version),
      coordinator_(settings),
      reply_timeout_(coordinator_.projects()
                         ? std::min(settings.rules.link.value().silence / 2, kMaxReplyWait)
                         : std::min(settings.rules.link.value().resend, kMaxReplyWait)),
      membership_(directory_),
      history_(directory_->retention) {}

void CoordinatorService::recall(const Fact& fact) {
  std::visit(
      [&](const auto& stored) {
        if constexpr (requires { membership_.recall(stored); }) membership_.recall(stored);
        if constexpr (requires { history_.recall(stored); }) history_.recall(stored);
      },
      fact);
  if (const auto* users = std::get_if<UserList>(&fact)) users_ = *users;
  if (const auto* last = std::get_if<Identity>(&fact)) {
    membership_.on_contact({Address::coordinator(), Contact::Change::restarted, last->boot + 1});
  }
  coordinator_.recall(fact);
}

void CoordinatorService::handle(Address from, Message& message, Turn& turn) {
  std::vector<Letter> letters;
  Turn diverted = turn.diverted(letters);
  dispatch(from, message, diverted);
  if (coordinator_.projects()) send_ready_replies(diverted);
  drop_cancelled_doubts(diverted);
  for (Letter& letter : letters) {
    note_for_history(letter.message, turn);
    turn.send(letter.to, std::move(letter.message));
  }
  coordinator_.store_changes(turn);
  history_.archive_orders(coordinator_.book(), turn);
}

void CoordinatorService::dispatch(Address from, Message& message, Turn& turn) {
  auto* handover = std::get_if<Handover>(&message);
  const auto* wake = std::get_if<Wake>(&message);
  if (const auto* step = std::get_if<ClockStep>(&message)) history_.on_clock_step(step->by);
  if (const auto* request = std::get_if<Request>(&message)) {
    serve(*request, turn);
  } else if (handover != nullptr && handover->job->doubted_at) {
    on_doubt(from, std::move(handover->job), turn);
  } else if (wake != nullptr && wake->reason == Wake::Reason::patience) {
    answer_overdue_quotes(turn);
    if (PendingReply* reply = replies_.find(wake->token)) {
      send_reply(*reply, turn);
      replies_.close(wake->token);
    }
  } else if (const auto* beat = std::get_if<Beat>(&message)) {
    on_beat(from, *beat, turn);
  } else if (const auto* batch = std::get_if<EventBatch>(&message)) {
    for (const HistoryEvent& event : history_.on_batch(from.machine(), *batch, turn)) follow(event);
  } else if (const auto* quoted = std::get_if<Quoted>(&message)) {
    on_quoted(*quoted, turn);
  } else if (const auto* fenced = std::get_if<Fenced>(&message)) {
    membership_.on_fenced(*fenced, turn);
  } else if (from.is_agent()) {
    // Only agents get here. The desk must send a `Request`, so that its orders are validated.
    if (const auto* contact = std::get_if<Contact>(&message)) membership_.on_contact(*contact);
    if (wake != nullptr && wake->reason == Wake::Reason::boot) boot(turn);
    if (wake != nullptr && wake->reason == Wake::Reason::link) on_heartbeat(turn);
    if (std::holds_alternative<Projected>(message)) at_risk_.reset();
    coordinator_.handle(from, message, turn);
  }
}

/// The history of the open orders says where their jobs are, even if their holders are silent.
void CoordinatorService::boot(Turn& turn) {
  for (const OrderNumber number : coordinator_.book().numbers()) {
    const BookedOrder& order = *coordinator_.book().find(number);
    if (order.is_closed()) {
      history_.on_closed(order, turn);
    } else if (order.is_released()) {
      released_.insert(number);
      for (const HistoryEvent& event : history_.events_of(number, turn)) follow(event);
    }
  }
  for (const Directory::NamedMachine& machine : directory_->machines)
    coordinator_.set_use(membership_.use_of(machine.id), turn);
}

void CoordinatorService::follow(const HistoryEvent& event) {
  if (!event.job) return;
  if (event.type == HistoryEvent::Type::operation_finished &&
      !history_.is_archived(event.job->order))
    coordinator_.note_finished(event);
  if (event.type != HistoryEvent::Type::operation_started) return;
  HistoryEvent& last = last_starts_[event.machine];
  if (event.number >= last.number) last = event;
}

void CoordinatorService::on_heartbeat(Turn& turn) {
  at_risk_.reset();
  for (const OrderNumber number : history_.on_heartbeat(coordinator_.book(), turn)) {
    coordinator_.forget(number);
    released_.erase(number);
  }
}

/// A heartbeat shows what its machine has stored, so whatever it lacks is sent again.
void CoordinatorService::on_beat(Address from, const Beat& beat, Turn& turn) {
  // A machine of release 0.1 reports no events.
  if (from.role() == Address::Role::machine &&
      (!beat.takes_changes || membership_.outdated().contains(from)))
    history_.note_gap(from.machine(), coordinator_.book().size(), turn);
  membership_.on_beat(from, beat);
  if (from.role() != Address::Role::machine || !beat.takes_changes) return;
  MachineUse use = membership_.use_of(from.machine());
  if (beat.use_version > use.version) {
    // It was left out of a recovery in which this journal lost that change.
    use.version = beat.use_version;
    membership_.change_use(use, turn);
  }
  if (beat.use_version < use.version) turn.send(from, use);
  if (use.version > 0) coordinator_.set_use(use, turn);
  if (beat.users_version && *beat.users_version != users_.version) turn.send(from, users_);
}

void CoordinatorService::on_doubt(Address from, JobPtr job, Turn& turn) {
  // After a restart, the coordinator is handed the jobs that it has already recorded.
  if (from != turn.self())
    history_.record(History::event_of(HistoryEvent::Type::job_in_doubt, *job, turn.now()), turn);
  const Leg leg = job->leg();
  doubts_[leg] = std::move(job);
}

void CoordinatorService::note_for_history(const Message& message, Turn& turn) {
  const OrderBook& book = coordinator_.book();
  if (const auto* closed = std::get_if<Closed>(&message)) {
    history_.on_closed(*book.find(closed->order), turn);
  } else if (const auto* released = std::get_if<Released>(&message);
             released != nullptr && released_.insert(released->job.order).second) {
    history_.record(History::event_of(HistoryEvent::Type::order_released,
                                      *book.find(released->job.order), turn.now()),
                    turn);
  }
}

void CoordinatorService::record(HistoryEvent event, Call& call) {
  event.user = call.user;
  history_.record(std::move(event), call.turn);
}

void CoordinatorService::serve(const Request& request, Turn& turn) {
  Call call{request.token, request.user, turn};
  Answer result;
  try {
    if (!request.user.empty() && !is_name(request.user))
      throw Refusal(fmt::format("a user's name is 1 to {} bytes of printable text", kLongestName));
    if (!only_reads(*request.body)) at_risk_.reset();
    result = std::visit([&](const auto& body) { return answer(body, call); }, *request.body);
  } catch (const InputError& error) {
    Refusal::describe(error, result);
  }
  if (call.awaits_promise) {
    const std::uint64_t slot = replies_.open();
    replies_[slot] = {request.token, std::move(result)};
    turn.wake_at(turn.link_now() + reply_timeout_, {Wake::Reason::patience, slot});
  } else if (!call.is_deferred) {
    send_answer(request.token, std::move(result), turn);
  }
}

void CoordinatorService::send_answer(std::uint64_t token, Answer answer, Turn& turn) {
  answer.now = turn.now();
  turn.send(Address::desk(), Reply{token, std::make_shared<Answer>(std::move(answer))});
}

void CoordinatorService::send_reply(PendingReply& reply, Turn& turn) {
  for (OrderEntry& entry : reply.answer.orders) {
    coordinator_.finalize_promise(entry.number, turn);
    if (const std::optional<BookedOrder> order = find_order(entry.id, turn))
      entry = entry_of(*order, turn.now());
  }
  send_answer(reply.token, std::move(reply.answer), turn);
}

void CoordinatorService::send_ready_replies(Turn& turn) {
  const auto waits = [&](const OrderEntry& entry) {
    return coordinator_.awaits_projection(entry.number);
  };
  replies_.close_each([&](PendingReply& reply) {
    if (std::ranges::any_of(reply.answer.orders, waits)) return false;
    send_reply(reply, turn);
    return true;
  });
}

void CoordinatorService::drop_cancelled_doubts(Turn& turn) {
  for (auto doubt = doubts_.begin(); doubt != doubts_.end();) {
    const BookedOrder* order = coordinator_.book().find(doubt->first.job.order);
    if (order != nullptr && !order->cancelled) {
      ++doubt;
      continue;
    }
    doubt->second->doubted_at = {};
    turn.hand_over(turn.self(), std::move(doubt->second));
    doubt = doubts_.erase(doubt);
  }
}

void CoordinatorService::require_agents_take_changes() const {
  if (membership_.outdated().empty()) return;
  const Address agent = *membership_.outdated().begin();
  const auto machine =
      std::ranges::find(directory_->machines, agent.machine(), &Directory::NamedMachine::id);
  const bool is_named =
      agent.role() == Address::Role::machine && machine != directory_->machines.end();
  throw Refusal(
      fmt::format(
          "the agent of {} is too old to follow this change; install this release on its computer",
          is_named ? "machine " + quote(machine->name) : "a stage"),
      RefusalKind::conflict);
}

}  // namespace takt
