#include "formats/logs/production_log.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <unordered_map>
#include <utility>

#include "formats/tables/locale_detection.h"
#include "formats/values.h"
#include "formats/zone.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Makes a valid name from a cell, with room left for a suffix such as " (2)". It returns an empty
/// string if that is impossible.
std::string as_name(std::string_view cell) {
  constexpr std::size_t kRoomForNumber = 16;
  std::size_t length = std::min(cell.size(), kLongestName - kRoomForNumber);
  while (length > 0 && length < cell.size() &&
         (static_cast<unsigned char>(cell[length]) & 0xC0U) == 0x80)
    --length;
  std::string name(cell.substr(0, length));
  std::ranges::replace_if(name, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return is_name(name) ? std::string(trim(name)) : "";
}

/// The activity without a machine's name at its end: "Turning - Lathe 1" becomes "Turning".
std::string stage_of(std::string stage, const std::string& machine) {
  for (const std::string_view dash : {" - ", " – "}) {
    const std::size_t at = stage.rfind(dash);
    if (at != std::string::npos &&
        machine.find(stage.substr(at + dash.size())) != std::string::npos)
      stage = std::string(trim(stage.substr(0, at)));
  }
  // Operations are named after their stage, and their names cannot contain a slash.
  std::ranges::replace(stage, '/', '-');
  return stage;
}

class LogReader {
 public:
  LogReader(const Table& table, ProductionLog& log)
      : table_(&table),
        log_(&log),
        numbers_(table, {Field::quantity, Field::start, Field::end}),
        date_order_(find_date_order(table, {Field::start, Field::end, Field::due})) {}

  void read(std::size_t row) {
    const std::string id = as_name(table_->cell(row, Field::order));
    const std::string activity =
        as_name(table_->cell(row, table_->has(Field::activity) ? Field::activity : Field::step));
    const std::string machine = as_name(
        table_->cell(row, table_->has(Field::machine) ? Field::machine : Field::work_centre));
    const auto start = time_in(row, Field::start, {});
    const auto end = time_in(row, Field::end, {});
    if (id.empty()) return count(row, "skipped, because the order is missing");
    if (activity.empty() && machine.empty())
      return count(row, "skipped, because both the activity and the machine are missing");
    if (!start || !end)
      return count(row, "skipped, because the start or the end is missing or is not a date");
    if (*end < *start) return count(row, "skipped, because the end is before the start");
    if (*end == *start) count(row, "kept, although the duration is zero");
    if (machine.empty() && table_->has(Field::machine))
      count(row, "with no machine, given one named after the activity");

    const auto [found, is_new] = order_indices_.try_emplace(id, log_->orders.size());
    ProductionLog::Order& order =
        is_new ? log_->orders.emplace_back(ProductionLog::Order{id}) : log_->orders[found->second];
    order.operations.push_back({stage_of(activity.empty() ? machine : activity, machine),
                                machine.empty() ? activity : machine,
                                {{*start, *end}}});
    read_terms(row, order);
  }

  void report() const {
    for (const auto& [what, rows] : counts_)
      table_->note(fmt::format("{} row{} {} (first in line {})", rows.count,
                               rows.count == 1 ? "" : "s", what, rows.first_line));
  }

 private:
  struct Rows {
    int first_line = 0;
    std::size_t count = 0;
  };

  void count(std::size_t row, const std::string& what) {
    ++counts_.try_emplace(what, Rows{table_->line(row)}).first->second.count;
  }

  void read_terms(std::size_t row, ProductionLog::Order& order) {
    if (order.product.empty()) order.product = as_name(table_->cell(row, Field::product));
    if (!order.due) order.due = time_in(row, Field::due, kDay);
    if (!order.due && !table_->cell(row, Field::due).empty())
      count(row, "whose due date is not a date, and is ignored");
    if (table_->cell(row, Field::quantity).empty()) return;
    const double quantity = parse_number(numbers_.plain(row, Field::quantity, true)).value_or(0);
    if (quantity >= 1 && quantity <= kMaxNumber) {
      order.quantity = std::max(order.quantity, std::round(quantity));
    } else {
      count(row, "whose quantity is not valid, and is ignored");
    }
  }

  std::optional<Time> time_in(std::size_t row, Field column, Duration default_time_of_day) {
    constexpr double kSerialOf1970 = 25'569;
    constexpr double kSerialOf2200 = 109'575;
    std::optional<Date> date = parse_date(table_->cell(row, column)).in(date_order_);
    if (!date) {
      const double days = parse_number(numbers_.plain(row, column)).value_or(0);
      if (days < kSerialOf1970 || days > kSerialOf2200) return std::nullopt;
      date = date_of_serial(days);
    }
    const Duration wall_clock =
        date->since_1970 + (date->has_time ? Duration() : default_time_of_day);
    if (date->offset) {
      if (log_->time_zone.empty()) {
        log_->time_zone = "UTC";
        table_->note(
            "its times have offsets, so the scenario is in UTC; use --time-zone to name the shop's "
            "time zone");
      }
      return Time(wall_clock - *date->offset);
    }
    const ZoneTime moment = utc_at(wall_clock, log_->time_zone);
    if (!moment.is_unique)
      count(
          row,
          "in an hour that the clocks skip or repeat, read with the offset from before the change");
    return Time(moment.utc);
  }

  const Table* table_;
  ProductionLog* log_;
  NumberLocale numbers_;
  DateOrder date_order_;
  std::unordered_map<std::string, std::size_t> order_indices_;
  std::map<std::string, Rows> counts_;
};

/// A row continues the last operation with the same activity and machine, unless other work has
/// started since that operation ended. Time that two rows share counts once.
void merge_rows(std::vector<ProductionLog::Operation>& operations) {
  std::ranges::stable_sort(
      operations, {}, [](const auto& row) { return std::pair(row.span().from, row.span().to); });
  std::vector<ProductionLog::Operation> merged;
  std::map<std::pair<std::string, std::string>, std::size_t> last_indices;
  for (ProductionLog::Operation& row : operations) {
    const auto [last, is_new] = last_indices.try_emplace({row.stage, row.machine}, merged.size());
    const bool continues = !is_new && (last->second + 1 == merged.size() ||
                                       merged.back().span().from < merged[last->second].span().to);
    if (!continues) {
      last->second = merged.size();
      merged.push_back(std::move(row));
      continue;
    }
    std::vector<Interval>& periods = merged[last->second].periods;
    if (row.span().from > periods.back().to) periods.push_back(row.span());
    periods.back().to = std::max(periods.back().to, row.span().to);
  }
  operations = std::move(merged);
}

}  // namespace

Interval ProductionLog::Order::span() const {
  return {
      operations.front().span().from,
      std::ranges::max_element(operations, {}, [](const Operation& each) { return each.span().to; })
          ->span()
          .to};
}

ProductionLog ProductionLog::read(std::string_view bytes, const std::string& path,
                                  const SheetSettings& settings, std::string time_zone) {
  ProductionLog log{std::move(time_zone)};
  const Table table(bytes, path, TableKind::log, settings, {}, log.notes);
  if (!table.has(Field::activity) && !table.has(Field::machine) && !table.has(Field::step) &&
      !table.has(Field::work_centre))
    throw InputError(
        table.header_location(),
        "there is no column for 'activity' or 'machine'; name one with --column activity=HEADING");
  std::string used;
  for (const Field column : fields_of(TableKind::log)) {
    if (table.has(column))
      used += fmt::format("{}{} is {}", used.empty() ? "" : ", ", key_of(column, TableKind::log),
                          quote(table.heading(column)));
  }
  table.note(used);

  LogReader reader(table, log);
  for (std::size_t row = 0; row < table.rows(); ++row) reader.read(row);
  reader.report();
  if (log.orders.empty())
    throw InputError(table.header_location(),
                     "no row has an order, an activity, and valid dates for a start and an end in "
                     "that order; check the columns");
  std::size_t rows = 0;
  std::size_t operations = 0;
  for (Order& order : log.orders) {
    rows += order.operations.size();
    merge_rows(order.operations);
    operations += order.operations.size();
  }
  std::ranges::stable_sort(log.orders, {},
                           [](const Order& order) { return order.operations.front().span().from; });
  table.note(fmt::format("merged {} rows into {} operations of {} orders", rows, operations,
                         log.orders.size()));
  return log;
}

}  // namespace takt
