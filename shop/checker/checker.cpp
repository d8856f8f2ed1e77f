#include "shop/checker/checker.h"

#include <fmt/core.h>

#include <map>
#include <ostream>
#include <utility>

#include "shop/check.h"
#include "shop/checker/entries.h"
#include "shop/order_stream.h"
#include "shop/text.h"

namespace takt {
namespace {

using checker::Entry;
using checker::ViolationLog;

/// Arrivals may never end, so the search for an order stops after this many consecutive orders that
/// have no rows.
constexpr std::int64_t kMaxOrdersWithoutRows = 100'000;

/// Consecutive orders that should be in the schedule but are not. They count as one violation.
class MissingOrders {
 public:
  std::int64_t size() const { return size_; }

  void add(const std::string& id) {
    if (size_++ == 0) first_ = id;
  }

  void report(ViolationLog& violations) {
    if (size_ == 0) return;
    violations.add_without_row(
        fmt::format("order {}{} not in the schedule", quote(first_),
                    size_ == 1 ? " is" : fmt::format(" and {} more are", size_ - 1)));
    size_ = 0;
  }

 private:
  std::string first_;
  std::int64_t size_ = 0;
};

/// Whether a run could have stopped its arrivals after `placed` orders. Overload stops them, and
/// the checker cannot know how many orders were open at once.
bool may_stop_arriving(const Scenario& scenario, std::int64_t placed) {
  const auto& arrivals = scenario.arrivals;
  if (!arrivals || arrivals->count) return false;
  return placed >= kMaxOpenOrders || (arrivals->until == kNever && scenario.until == kNever);
}

std::vector<OrderRecord> check_orders(std::vector<Entry>& entries, ViolationLog& violations) {
  const Scenario& scenario = violations.scenario();
  std::map<std::string_view, std::vector<Entry*>> unmatched;
  for (Entry& entry : entries) unmatched[entry.row->order].push_back(&entry);

  std::vector<OrderRecord> records;
  OrderStream stream(scenario);
  MissingOrders missing;
  for (std::int64_t without_rows = 0; !scenario.arrivals || without_rows < kMaxOrdersWithoutRows;) {
    if (unmatched.empty() && may_stop_arriving(scenario, std::ssize(records) - missing.size())) {
      return records;
    }
    const std::optional<Order> order = stream.next();
    if (!order) break;
    if (const auto rows = unmatched.extract(order->id)) {
      records.push_back(check_order(*order, rows.mapped(), violations));
      without_rows = 0;
      missing.report(violations);
    } else {
      records.push_back(check_order(*order, {}, violations));
      ++without_rows;
      if (order->cancel_at == kNever && scenario.until == kNever) missing.add(order->id);
    }
  }
  if (!may_stop_arriving(scenario, std::ssize(records) - missing.size()))
    missing.report(violations);
  for (const auto& [id, rows] : unmatched) {
    for (const Entry* entry : rows) violations.add(*entry, "belongs to no order of this shop");
  }
  return records;
}

Audit audit(const Scenario& scenario, const Schedule& rows, const std::vector<int>& lines,
            const Names& names) {
  TAKT_CHECK(lines.empty() || lines.size() == rows.size(), "a file has a line number for each row");
  std::vector<Entry> entries;
  entries.reserve(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    entries.push_back({&rows[i], lines.empty() ? 0 : lines[i]});
  }
  ViolationLog violations(scenario, names);
  std::vector<OrderRecord> orders = check_orders(entries, violations);

  // A row on an unknown machine has already been reported by the check of its order.
  std::vector<std::vector<const Entry*>> by_machine(names.machines.size());
  for (const Entry& entry : entries) by_machine.at(entry.row->machine.index()).push_back(&entry);
  for (std::size_t i = 0; i < scenario.plant.machines.size(); ++i) {
    checker::check_machine(MachineId(i), std::move(by_machine[i]), violations);
  }
  return {violations.take(), std::move(orders)};
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const Violation& violation) {
  if (violation.line > 0) out << "line " << violation.line << ": ";
  return out << violation.text;
}

std::vector<Violation> check_schedule(const Scenario& scenario, const Schedule& schedule) {
  return audit(scenario, schedule, {}, scenario.names).violations;
}

Audit audit_schedule(const Scenario& scenario, const ScheduleFile& file) {
  return audit(scenario, file.rows, file.lines, file.names);
}

}  // namespace takt
