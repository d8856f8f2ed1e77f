#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "shop/checker/job_check.h"
#include "shop/text.h"

namespace takt::checker {
namespace {

/// Groups the entries by part, and fills them in. An entry with an unknown operation is reported
/// and left out.
std::vector<std::vector<Visit>> visits_by_part(const Order& order, std::span<Entry* const> entries,
                                               ViolationLog& violations) {
  const std::vector<Part>& parts = order.product->parts;
  std::map<std::string, std::pair<PartIndex, OperationIndex>> operations_by_name;
  for (PartIndex p = 0; p < parts.size(); ++p) {
    for (OperationIndex o = 0; o < parts[p].operations.size(); ++o) {
      operations_by_name[parts[p].full_name(o)] = {p, o};
    }
  }
  std::vector<std::vector<Visit>> visits(parts.size());
  for (Entry* entry : entries) {
    const ScheduledOperation& row = *entry->row;
    const auto found = operations_by_name.find(row.operation);
    if (found == operations_by_name.end()) {
      violations.add(*entry, order.done.empty() && order.running.empty()
                                 ? "is not an operation of that order's product"
                                 : "is not among the operations that the order has left to do");
      continue;
    }
    const auto [part, index] = found->second;
    const Operation& operation = parts[part].operations[index];
    entry->tooling = Tooling{job_key(order.id, part), operation.family, operation.stage};
    entry->time = operation.time_on(row.machine);
    entry->is_underway = operation.is_underway && row.attempt == 1;
    if (!entry->time) {
      violations.add(*entry, fmt::format("is on machine {}, which cannot do it",
                                         violations.text(row.machine)));
    }
    if (row.stage && row.stage != operation.stage) {
      violations.add(
          *entry, fmt::format("is at stage {}, but belongs to stage {}", violations.text(row.stage),
                              violations.text(operation.stage)));
    }
    visits[part].push_back({entry, index, operation.stage});
  }
  return visits;
}

/// Checks each job of the order. Returns the name of an operation that is not done, or an empty
/// string if the order is complete.
std::string check_parts(const Order& order, std::span<Entry* const> entries,
                        ViolationLog& violations) {
  const std::vector<Part>& parts = order.product->parts;
  std::vector<std::vector<Visit>> visits = visits_by_part(order, entries, violations);
  std::vector<PartProgress> below(parts.size());
  PartProgress product;
  for (std::size_t p = parts.size(); p-- > 0;) {
    const Part& part = parts[p];
    const PartProgress own =
        part.is_job() ? check_job(order, part, visits[p], below[p], violations) : below[p];
    PartProgress& above = part.parent == kNoPart ? product : below[part.parent];
    above.ends.insert(above.ends.end(), own.ends.begin(), own.ends.end());
    if (!own.missing.empty()) above.missing = own.missing;
  }
  return product.missing;
}

}  // namespace

OrderRecord check_order(const Order& order, std::span<Entry* const> entries,
                        ViolationLog& violations) {
  const Scenario& scenario = violations.scenario();
  OrderRecord record{.id = order.id,
                     .product = scenario.product_name(*order.product),
                     .arrival = order.arrival,
                     .due = order.due == kNever ? std::nullopt : std::optional(order.due),
                     .end = order.arrival,
                     .terms = order.terms};
  bool all_finished = !entries.empty();
  for (const Entry* entry : entries) {
    record.end = std::max(record.end, entry->row->end);
    record.rejects += entry->row->rejects;
    all_finished = all_finished && entry->row->outcome != Outcome::unfinished;
  }
  const std::string missing = entries.empty() ? "" : check_parts(order, entries, violations);
  if (all_finished && missing.empty() && record.end < order.cancel_at) {
    record.status = OrderRecord::Status::completed;
  } else if (order.cancel_at != kNever && order.cancel_at <= scenario.until) {
    record.status = OrderRecord::Status::cancelled;
  } else if (!missing.empty() && scenario.until == kNever) {
    violations.add_without_row(
        fmt::format("order {} is not complete: it lacks {}", quote(order.id), missing));
  }
  return record;
}

}  // namespace takt::checker
