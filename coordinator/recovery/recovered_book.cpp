#include "coordinator/recovery/recovered_book.h"

#include <algorithm>
#include <string>
#include <utility>

#include "agents/recovery/suspended_journal.h"
#include "coordinator/recovery/missing_orders.h"

namespace takt {
namespace {

constexpr std::size_t kArchiveRowsAtOnce = 1000;
/// A machine that was left out may still report events of orders that nobody else knows. New orders
/// skip this many numbers, so that those events are not taken for theirs.
constexpr OrderNumber kSkippedNumbers = 1'000'000;

/// A damaged journal may have lost its totals, and kept its archive.
void catch_up_with_archive(ArchiveTotals& totals, ArchiveReader& archive) {
  for (bool has_more = true; has_more;) {
    const auto events = archive.events({.since = totals.last_event, .limit = kArchiveRowsAtOnce});
    if (!events.empty()) totals.last_event = events.back().number;
    const auto orders = archive.orders({.from = totals.next_order}, kArchiveRowsAtOnce);
    for (const PastOrder& past : orders) {
      ++(totals.orders.*BookedOrder::of(past).outcome_count());
      totals.next_order = past.state.number + 1;
    }
    has_more = !events.empty() || !orders.empty();
  }
}

void release_all(BookedOrder& order, Time now) {
  const std::vector<Part>& parts = order.spec->product->parts;
  for (PartIndex part = 0; part < parts.size(); ++part) {
    if (parts[part].is_job() && order.releases[part] == kNever) order.releases[part] = now;
  }
}

std::map<OrderNumber, BookedOrder> read_orders(const std::vector<Fact>& facts, bool is_pool_known,
                                               Time now) {
  std::map<OrderNumber, BookedOrder> orders;
  std::map<OrderNumber, const OrderState*> states;
  for (const Fact& fact : facts) {
    if (const auto* terms = std::get_if<OrderTerms>(&fact))
      orders.emplace(terms->number, BookedOrder::of(terms->number, terms->order));
    if (const auto* state = std::get_if<OrderState>(&fact)) states[state->number] = state;
  }
  for (auto& [number, order] : orders) {
    const auto state = states.find(number);
    if (state != states.end()) static_cast<OrderState&>(order) = *state->second;
    if (!order.is_closed() && (state == states.end() || !is_pool_known)) release_all(order, now);
  }
  return orders;
}

/// Takes the changes that reached the floor, and that the journal has lost.
void follow_changes(BookedOrder& order, const FoundOrder& found, Time now) {
  if (found.is_cancelled && !order.cancelled) order.cancelled = now;
  if (found.revise && found.revise->revision > order.revision &&
      found.revise->spec->id == order.spec->id) {
    order.spec = found.revise->spec;
    order.revision = found.revise->revision;
    order.paused = found.revise->paused;
  }
  for (const Job* job : found.jobs()) {
    if (job->revision <= order.revision) continue;
    order.spec = with_terms_of(*order.spec, *job);
    order.revision = job->revision;
    order.paused = job->paused;
  }
}

/// A stale journal may have accepted orders before it was noticed, under numbers or ids that the
/// floor already uses. None of their jobs was taken by a stage, so they go back to the pool.
std::vector<BookedOrder> take_clashing_orders(RecoveredBook& book, const FloorSurvey& survey) {
  std::map<std::string, OrderNumber> floor_numbers;
  std::set<OrderNumber> used;
  for (const auto& [number, found] : survey.orders()) {
    if (const std::vector<const Job*> jobs = found.jobs(); !jobs.empty()) {
      floor_numbers[jobs.front()->order_id] = number;
      used.insert(number);
    }
  }
  std::vector<BookedOrder> clashing;
  std::erase_if(book.orders, [&](const auto& entry) {
    const auto& [number, order] = entry;
    if (const auto same_id = floor_numbers.find(order.spec->id); same_id != floor_numbers.end())
      return same_id->second != number;
    if (used.contains(number)) clashing.push_back(order);
    return used.contains(number);
  });
  return clashing;
}

}  // namespace

RecoveredBook recover_book(const std::vector<Fact>& facts, const FloorSurvey& survey,
                           const Directory& directory, std::uint64_t seed, const Turn& turn) {
  const Time now = turn.now();
  RecoveredBook book{.orders = read_orders(facts, survey.is_pool_known(), now),
                     .totals = fact_or_empty<ArchiveTotals>(facts)};
  ArchiveReader* archive = turn.archive();
  const bool is_intact = survey.keeps_jobs(Address::coordinator());
  if (!is_intact && archive != nullptr) catch_up_with_archive(book.totals, *archive);
  book.next_number =
      std::max(book.totals.next_order, book.orders.empty() ? 0 : book.orders.rbegin()->first + 1);
  if (is_intact) return book;

  const std::vector<BookedOrder> clashing = take_clashing_orders(book, survey);
  for (const auto& [number, found] : survey.orders()) {
    book.next_number = std::max(book.next_number, number + 1);
    const std::vector<const Job*> jobs = found.jobs();
    if (!book.orders.contains(number) && !jobs.empty() &&
        (!found.live.empty() || archive == nullptr || !archive->order(jobs.front()->order_id))) {
      const auto [spec, is_whole] = rebuild_order(found, directory, seed);
      BookedOrder& order = book.orders[number] = BookedOrder::of(number, spec);
      release_all(order, std::min(spec->arrival, now));
      book.rebuilt.insert(number);
      if (!is_whole && !found.is_cancelled) book.abandoned.insert(number);
      if (!is_whole) order.cancelled = now;
    }
    if (const auto order = book.orders.find(number); order != book.orders.end())
      follow_changes(order->second, found, now);
  }
  const auto was_left_out = [&](const Directory::NamedMachine& machine) {
    return !survey.keeps_jobs(Address::of(machine.id)) &&
           !survey.faults().contains(Address::of(machine.id));
  };
  if (std::ranges::any_of(directory.machines, was_left_out)) book.next_number += kSkippedNumbers;
  for (const BookedOrder& old : clashing) {
    BookedOrder order = BookedOrder::of(book.next_number++, old.spec);
    order.cancelled = old.cancelled;
    order.paused = old.paused;
    order.promise = old.promise;
    book.orders[order.number] = std::move(order);
  }
  return book;
}

}  // namespace takt
