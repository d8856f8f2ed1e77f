// The part of the coordinator's service that quotes a date for an order, and stores nothing.

#include <algorithm>
#include <array>
#include <utility>

#include "coordinator/coordinator_service.h"
#include "coordinator/entered_state.h"

namespace takt {
namespace {

/// A client over HTTP waits only a little longer than this.
constexpr Duration kMaxQuoteWait = kSecond * 3;

}  // namespace

Answer CoordinatorService::answer(const QuoteOrder& quote_order, Call& call) {
  Turn& turn = call.turn;
  std::shared_ptr<const Order> spec = make_order(quote_order.order, turn.now());
  check_order(*spec, turn.now());
  if (!coordinator_.projects()) return estimate_answer(spec, turn.now());
  call.is_deferred = true;
  quotes_.push_back({call.token, std::move(spec), turn.link_now() + kMaxQuoteWait});
  turn.wake_at(quotes_.back().deadline, {Wake::Reason::patience});
  if (quotes_.size() == 1) start_quote(turn);
  return {};
}

/// Both projections start from one state, so that they differ only by the quoted order.
void CoordinatorService::start_quote(Turn& turn) {
  while (!quotes_.empty() && quotes_.front().is_answered) quotes_.pop_front();
  if (quotes_.empty()) return;
  const ShopState without = coordinator_.state(turn.now());
  ShopState with = without;
  for (ShopState::JobState& job : coordinator_.jobs_of(quotes_.front().spec, turn.now()))
    with.jobs.push_back(std::move(job));
  // They are two tasks, so that two cores take half the time.
  const std::shared_ptr<const FloorSettings> floor = coordinator_.projector()->floor();
  const auto nothing = [] { return Quoted(); };
  const std::array<BackgroundTask, 2> tasks{
      {{"quote",
        [floor, without] { return Quoted{.without = project_as_entered(floor, without).orders}; },
        nothing},
       {"quote",
        [floor, with = std::move(with)] {
          return Quoted{.with = project_as_entered(floor, with).orders};
        },
        nothing}}};
  for (const BackgroundTask& task : tasks) {
    if (const std::optional<Message> result = turn.delegate(task))
      on_quoted(std::get<Quoted>(*result), turn);
  }
}

void CoordinatorService::on_quoted(const Quoted& half, Turn& turn) {
  if (quotes_.empty()) return;
  Quoted& results = quotes_.front().results;
  if (half.with) results.with = half.with;
  if (half.without) results.without = half.without;
  if (++quotes_.front().ended_tasks < 2) return;
  const PendingQuote pending = std::move(quotes_.front());
  const Quoted& quoted = pending.results;
  quotes_.pop_front();
  const Time now = turn.now();
  const Projector& projector = *coordinator_.projector();
  if (!pending.is_answered && (!quoted.with || !quoted.without)) {
    send_answer(pending.token, estimate_answer(pending.spec, now), turn);
  } else if (!pending.is_answered) {
    const ProjectedOrder& own = quoted.with->back();
    Answer result = own.end == kNever
                        ? estimate_answer(pending.spec, now)
                        : quote_answer(pending.spec, projector.quote(*pending.spec, own, now));
    if (own.end != kNever) result.orders.front().projected = own.end;
    for (std::size_t i = 0; i < quoted.without->size(); ++i) {
      const ProjectedOrder& before = (*quoted.without)[i];
      const ProjectedOrder& after = quoted.with->at(i);
      const BookedOrder* order = coordinator_.book().find(before.order);
      if (order == nullptr || after.end <= before.end || after.end == kNever) continue;
      const Order& spec = *order->spec;
      const DelayedOrder delayed{spec.id, spec.due, projector.quote(spec, before, now).date,
                                 projector.quote(spec, after, now).date};
      if (delayed.before <= spec.due && spec.due < delayed.after)
        result.makes_late.push_back(delayed);
    }
    std::ranges::stable_sort(result.makes_late, {}, &DelayedOrder::due);
    send_answer(pending.token, std::move(result), turn);
  }
  start_quote(turn);
}

void CoordinatorService::answer_overdue_quotes(Turn& turn) {
  for (PendingQuote& pending : quotes_) {
    if (pending.deadline <= turn.link_now() && !std::exchange(pending.is_answered, true))
      send_answer(pending.token, estimate_answer(pending.spec, turn.now()), turn);
  }
}

Answer CoordinatorService::estimate_answer(const std::shared_ptr<const Order>& spec, Time now) {
  Answer result = quote_answer(spec, coordinator_.estimate(spec, now));
  result.notes.emplace_back(
      "there is no projection for this quote, so the orders that it would make late are not known");
  return result;
}

Answer CoordinatorService::quote_answer(const std::shared_ptr<const Order>& spec,
                                        const Promise& promise) const {
  OrderEntry entry{.number = coordinator_.book().size(),
                   .id = spec->id,
                   .product = spec->product->id,
                   .quantity = spec->terms.quantity,
                   .arrival = spec->arrival,
                   .due = spec->due,
                   .forecast = promise.date,
                   .promise = promise,
                   .costs = spec->terms};
  return {.orders = {std::move(entry)}};
}

}  // namespace takt
