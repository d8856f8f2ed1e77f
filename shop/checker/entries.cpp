#include "shop/checker/entries.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "shop/text.h"

namespace takt::checker {
namespace {

std::string row_name(const ScheduledOperation& row) {
  return fmt::format("{}operation {} of order {}",
                     row.attempt == 1 ? "" : fmt::format("attempt {} at ", row.attempt),
                     quote(row.operation), quote(row.order));
}

}  // namespace

void ViolationLog::add(const Entry& entry, const std::string& problem) {
  violations_.push_back({entry.line, row_name(*entry.row) + " " + problem});
}

std::vector<Violation> ViolationLog::take() {
  std::ranges::stable_sort(violations_, {}, [](const Violation& violation) {
    return std::pair(violation.line == 0, violation.line);
  });
  return std::move(violations_);
}

std::string ViolationLog::text(const Entry& entry) {
  return row_name(*entry.row) + (entry.line > 0 ? fmt::format(" (line {})", entry.line) : "");
}

std::string ViolationLog::text(MachineId machine) const {
  return quote(names_->machines[machine]);
}

std::string ViolationLog::text(StageId stage) const {
  return quote(names_->stages[stage]);
}

}  // namespace takt::checker
