// The part of the coordinator's service that lists orders, events and operations.

#include <algorithm>
#include <utility>

#include "coordinator/coordinator_service.h"
#include "coordinator/refusal.h"
#include "coordinator/shop_picture.h"
#include "shop/text.h"

namespace takt {
namespace {

/// A page of the history looks at no more events than this, so that a filter delays no heartbeat.
constexpr std::uint64_t kEventsSearchedPerPage = 100'000;
constexpr std::size_t kMaxClosedTimes = 5000;

/// The conditions of a `ListOrders` that need no forecast.
class OrderFilter {
 public:
  OrderFilter(const ListOrders& list, const Directory& directory)
      : list_(&list), search_(lower_case(list.search)) {
    for (const auto& [name, product] : directory.products) {
      if (is_found_in(name)) products_.insert(product->id);
    }
  }

  bool passes(const BookedOrder& order) const {
    if (order.is_closed() && (list_->open_only || order.end() < list_->open_since)) return false;
    return search_.empty() || products_.contains(order.spec->product->id) ||
           is_found_in(order.spec->id);
  }

 private:
  bool is_found_in(const std::string& text) const {
    return lower_case(text).find(search_) != std::string::npos;
  }

  const ListOrders* list_;
  std::string search_;
  std::set<ProductId> products_;
};

OperationEntry past_operation(const HistoryEvent& event) {
  const bool has_failed = event.type == HistoryEvent::Type::operation_failed;
  return {has_failed ? OperationEntry::Kind::failed : OperationEntry::Kind::finished,
          event.order_id,
          event.operation,
          event.machine,
          {event.times.value().started, event.time}};
}

void sort_by_start(std::vector<OperationEntry>& operations) {
  std::ranges::stable_sort(operations, {},
                           [](const OperationEntry& entry) { return entry.time.from; });
}

std::vector<ClosedTime> closed_times(const FloorSettings& floor, Interval window) {
  std::vector<ClosedTime> closed;
  for (const MachineSettings& machine : floor.machines) {
    const Calendar& shifts = machine.profile.shifts;
    for (Time from = window.from; from < window.to;) {
      const Time to = std::min(shifts.next_change(from), window.to);
      if (!shifts.is_open(from)) closed.push_back({machine.profile.id, {from, to}});
      if (closed.size() > kMaxClosedTimes) return {};
      from = to;
    }
  }
  return closed;
}

JobEntry entry_for(const Job& job, MachineId running_on, bool is_released) {
  JobEntry entry{
      .place = JobEntry::Place::waiting, .machine = running_on, .quantity = job.quantity};
  if (job.is_finished()) return {.place = JobEntry::Place::finished, .quantity = job.quantity};
  if (job.awaited > 0) entry.place = JobEntry::Place::awaiting_parts;
  if (job.awaited == 0 && !is_released) entry.place = JobEntry::Place::pool;
  if (running_on) entry.place = JobEntry::Place::running;
  const OperationIndex next =
      job.operation != kNoOperation ? job.operation : job.state.first_ready(*job.part);
  entry.operation = job.part->full_name(next);
  entry.stage = job.part->operations[next].stage;
  return entry;
}

}  // namespace

std::optional<BookedOrder> CoordinatorService::find_order(const std::string& id,
                                                          const Turn& turn) const {
  if (const BookedOrder* order = coordinator_.book().find(id)) return *order;
  const std::optional<PastOrder> past =
      turn.archive() != nullptr ? turn.archive()->order(id) : std::nullopt;
  return past ? std::optional(BookedOrder::of(*past)) : std::nullopt;
}

BookedOrder CoordinatorService::order_named(const std::string& id, const Turn& turn) const {
  if (std::optional<BookedOrder> order = find_order(id, turn)) return std::move(*order);
  throw Refusal("there is no order " + quote(id), RefusalKind::unknown);
}

OrderEntry CoordinatorService::entry_of(const BookedOrder& order, Time now) const {
  const Order& spec = *order.spec;
  OrderEntry entry{order.number,        spec.id,        spec.product->id,
                   spec.terms.quantity, spec.arrival,   spec.due,
                   order.status(),      order.releases, coordinator_.forecast(order, now),
                   order.forecast};
  entry.promise = order.promise;
  entry.costs = spec.terms;
  if (order.yield > 0) entry.yield = order.yield;
  if (order.is_closed()) {
    entry.end = order.end();
  } else if (const ProjectedOrder* projected =
                 coordinator_.projects() ? coordinator_.projector()->find(order.number) : nullptr) {
    entry.projected = projected->end;
  }
  return entry;
}

bool CoordinatorService::is_at_risk(const BookedOrder& order, Time now) const {
  return order.spec->due != kNever && !order.is_closed() && entry_of(order, now).is_at_risk();
}

Answer CoordinatorService::answer(const ListOrders& list, Call& call) const {
  const Time now = call.turn.now();
  Answer page;
  const auto add = [&](const BookedOrder& order) {
    page.orders.push_back(entry_of(order, now));
    if (list.with_terms) page.orders.back().terms = order.spec;
  };
  if (!list.id.empty()) {
    add(order_named(list.id, call.turn));
    return page;
  }
  const std::size_t size =
      list.limit == 0 ? kOrdersPerPage : std::min<std::size_t>(list.limit, kMaxOrdersPerPage);
  const OrderFilter filter(list, *directory_);
  const auto is_wanted = [&](const BookedOrder& order) {
    return filter.passes(order) && (!list.at_risk || is_at_risk(order, now));
  };
  // The book and the archive each give one more than a page, which shows where the next one starts.
  const OrderBook& book = coordinator_.book();
  for (auto next = book.numbers().lower_bound(list.from);
       next != book.numbers().end() && page.orders.size() <= size; ++next) {
    if (is_wanted(*book.find(*next))) add(*book.find(*next));
  }
  if (ArchiveReader* archive = call.turn.archive();
      archive != nullptr && !list.open_only && !list.at_risk) {
    for (const PastOrder& past : archive->orders(list, size + 1)) {
      if (book.find(past.state.number) == nullptr) add(BookedOrder::of(past));
    }
    std::ranges::sort(page.orders, {}, &OrderEntry::number);
  }
  if (page.orders.size() > size) {
    page.more = page.orders[size].number;
    page.orders.resize(size);
  }
  return page;
}

std::vector<JobEntry> CoordinatorService::jobs_of(const BookedOrder& order) const {
  const std::vector<Part>& parts = order.spec->product->parts;
  const bool is_tracked = coordinator_.projects() && !order.cancelled;
  std::map<PartIndex, JobEntry> known;
  if (is_tracked) {
    coordinator_.projector()->tracker().each_job(
        order.number, [&](const Job& job, MachineId machine) {
          known[job.id.part] = entry_for(job, machine, order.releases[job.id.part] != kNever);
        });
  }
  for (auto doubt = doubts_.lower_bound({{order.number, 0}});
       doubt != doubts_.end() && doubt->first.job.order == order.number; ++doubt) {
    const Job& job = *doubt->second;
    (known[job.id.part] = entry_for(job, job.doubted_at, true)).place = JobEntry::Place::in_doubt;
  }
  std::vector<JobEntry> jobs;
  for (PartIndex part = 0; part < parts.size(); ++part) {
    const bool is_released = order.releases[part] != kNever;
    if (!parts[part].is_job() || (order.cancelled && !is_released)) continue;
    // A job that is no longer tracked has joined its assembly, or has left the floor.
    const JobEntry::Place place = is_tracked    ? JobEntry::Place::finished
                                  : is_released ? JobEntry::Place::waiting
                                                : JobEntry::Place::pool;
    JobEntry& entry = jobs.emplace_back(
        known.contains(part) ? known[part]
                             : JobEntry{.place = place, .quantity = order.spec->terms.quantity});
    entry.part = parts[part].path.substr(0, parts[part].path.size() - 1);
  }
  return jobs;
}

std::vector<OperationEntry> CoordinatorService::coming_operations(
    const std::function<bool(const ProjectedOperation&)>& wanted, std::size_t limit,
    const Turn& turn) const {
  std::vector<OperationEntry> listed;
  if (!coordinator_.projects() || !coordinator_.projector()->last().operations) return listed;
  const Projector& projector = *coordinator_.projector();
  std::vector<const ProjectedOperation*> chosen;
  for (const ProjectedOperation& each : *projector.last().operations) {
    if (wanted(each)) chosen.push_back(&each);
  }
  std::ranges::stable_sort(chosen, {},
                           [](const ProjectedOperation* each) { return each->time.from; });
  for (const ProjectedOperation* each : chosen) {
    const BookedOrder* order = coordinator_.book().find(each->job.order);
    if (listed.size() == limit) break;
    if (order == nullptr || order->paused) continue;
    // The projection may be a little older than the reports, which say what is running or done.
    std::optional<MachineId> running_on;
    projector.tracker().with_job(each->job, [&](const Job& job, MachineId machine) {
      const bool is_open = job.state.marks.empty()
                               ? each->operation >= job.state.done
                               : job.state.marks[each->operation] == RouteState::Mark::open;
      if (is_open) running_on = job.operation == each->operation ? machine : MachineId();
    });
    if (!running_on || *running_on) continue;
    listed.push_back({OperationEntry::Kind::projected, order->spec->id,
                      order->spec->product->parts[each->job.part].full_name(each->operation),
                      each->machine, each->time, is_at_risk(*order, turn.now())});
  }
  return listed;
}

std::vector<OperationEntry> CoordinatorService::running_operations(Time now) const {
  std::vector<OperationEntry> listed;
  for (const auto& [machine, start] : last_starts_) {
    const BookedOrder* order = coordinator_.book().find(start.job.value().order);
    const std::optional<Time> end =
        coordinator_.projects()
            ? coordinator_.projector()->tracker().expected_end(machine, *start.job, now)
            : std::nullopt;
    if (order == nullptr || !end) continue;
    listed.push_back({OperationEntry::Kind::running,
                      start.order_id,
                      start.operation,
                      machine,
                      {std::min(start.time, now), *end},
                      is_at_risk(*order, now)});
  }
  return listed;
}

Answer CoordinatorService::answer(const ShowOrder& show, Call& call) const {
  const BookedOrder order = order_named(show.id, call.turn);
  Answer result{.orders = {entry_of(order, call.turn.now())},
                .events = history_.events_of(order.number, call.turn)};
  if (!order.is_closed()) {
    result.jobs = jobs_of(order);
    result.operations = coming_operations(
        [&](const ProjectedOperation& each) { return each.job.order == order.number; },
        AskTimeline::kMaxOperations, call.turn);
    for (OperationEntry& running : running_operations(call.turn.now())) {
      if (running.order_id == show.id) result.operations.push_back(std::move(running));
    }
  }
  for (const HistoryEvent& event : result.events) {
    if (event.times) result.operations.push_back(past_operation(event));
  }
  sort_by_start(result.operations);
  return result;
}

Answer CoordinatorService::answer(const AskTimeline& ask, Call& call) const {
  constexpr std::size_t kLimit = AskTimeline::kMaxOperations;
  const Interval window = ask.window;
  if (window.to <= window.from) throw Refusal("a timeline must end after it begins");
  const auto overlaps = [&](Interval time) {
    return time.from < window.to && window.from <= time.to;
  };
  Answer result{
      .operations = coming_operations(
          [&](const ProjectedOperation& each) { return overlaps(each.time); }, kLimit, call.turn),
      .complete = window};
  if (result.operations.size() == kLimit) result.complete.to = result.operations.back().time.from;
  for (OperationEntry& running : running_operations(call.turn.now())) {
    if (overlaps(running.time)) result.operations.push_back(std::move(running));
  }
  if (ArchiveReader* archive = call.turn.archive()) {
    const std::vector<HistoryEvent> past = archive->attempts(window, kLimit);
    if (past.size() == kLimit) result.complete.from = past.back().time;
    for (const HistoryEvent& event : past) {
      const BookedOrder* order = event.job ? coordinator_.book().find(event.job->order) : nullptr;
      result.operations.push_back(past_operation(event));
      result.operations.back().at_risk = order != nullptr && is_at_risk(*order, call.turn.now());
    }
  }
  sort_by_start(result.operations);
  if (floor_ && window.to != kNever) result.off_shift = closed_times(*floor_, window);
  return result;
}

Answer CoordinatorService::answer(const AskStatus& /*ask*/, Call& call) {
  const OrderBook& book = coordinator_.book();
  ShopStatus status{book.counts(), static_cast<std::int64_t>(coordinator_.pooled_jobs()),
                    membership_.list_agents()};
  for (AgentEntry& agent : status.agents) {
    const BookedOrder* order = agent.beat.order ? book.find(*agent.beat.order) : nullptr;
    if (order != nullptr) agent.order_id = order->spec->id;
  }
  for (const auto& [leg, job] : doubts_) {
    status.doubts.push_back({leg, job->order_id, job->part->full_name(job->operation),
                             job->doubted_at, job->attempt, job->unverified_from.has_value()});
  }
  if (!at_risk_) {
    at_risk_ = std::ranges::count_if(book.numbers(), [&](OrderNumber number) {
      return is_at_risk(*book.find(number), call.turn.now());
    });
  }
  status.at_risk = *at_risk_;
  status.settings_version = status.agents.front().beat.settings_version = settings_version_;
  return {.status = std::move(status)};
}

Answer CoordinatorService::answer(const ListEvents& list, Call& call) const {
  ArchiveReader* archive = call.turn.archive();
  if (archive == nullptr) return {};
  Answer page{.first_event = archive->first_event(), .last_event = history_.last_event()};
  const std::size_t size =
      list.limit == 0 ? kEventsPerPage : std::min<std::size_t>(list.limit, kEventsPerPage);
  ArchiveReader::EventFilter filter{.since = std::min(list.since, page.last_event),
                                    .time = {list.from, list.to},
                                    .limit = size + 1,
                                    .without_order = list.without_order};
  if (!list.order_id.empty()) {
    filter.order = order_named(list.order_id, call.turn).number;
  } else if (!list.without_order) {
    filter.up_to = std::max(filter.since, page.first_event) + kEventsSearchedPerPage;
  }
  page.events = history_.events(filter, call.turn);
  if (page.first_event == 0 && page.last_event > 0)
    page.first_event = 1;  // It is not committed yet.
  if (page.events.size() > size) {
    page.events.resize(size);
    page.more = page.events.back().number;
  } else if (filter.up_to < page.last_event) {
    page.more = filter.up_to;
  }
  return page;
}

Answer CoordinatorService::answer(const AskSnapshot& ask, Call& call) const {
  const auto picture = std::make_shared<ShopPicture>(ShopPicture{ask});
  if (ask.plant_only) return {.picture = picture};
  if (!coordinator_.projects()) {
    throw Refusal(
        "this shop makes no projections, so it does not know where its jobs are; deploy it again "
        "with 'projection: true'",
        RefusalKind::conflict);
  }
  picture->floor = coordinator_.projector()->floor();
  picture->state = coordinator_.state(call.turn.now());
  for (const OrderNumber number : coordinator_.book().numbers()) {
    const BookedOrder& order = *coordinator_.book().find(number);
    if (order.is_closed() || order.cancelled) continue;
    if (order.paused) {
      picture->paused.push_back(order.spec->id);
    } else {
      picture->orders[number] = order.spec;
    }
  }
  return {.picture = picture};
}

}  // namespace takt
