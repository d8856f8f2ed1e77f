#include "formats/tables/order_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/tables/locale_detection.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr auto kOrderColumns =
    std::to_array<Field>({Field::order, Field::product, Field::arrival, Field::due, Field::quantity,
                          Field::early_cost, Field::late_cost, Field::reject_cost, Field::done});

/// Reads a plain number as a date: either a spreadsheet's count of days, or a form such as
/// 20260302. It returns nothing unless that date is near `start`.
std::optional<Date> as_date_near(Duration start, const std::string& text) {
  constexpr double kLatestSerial = 1e6;
  const auto number = parse_number(text);
  if (!number || *number < 0) return std::nullopt;
  const auto date =
      *number < kLatestSerial ? date_of_serial(*number)
      : text.size() == 8
          ? parse_date(text.substr(0, 4) + "-" + text.substr(4, 2) + "-" + text.substr(6)).day_first
          : std::nullopt;
  return date && date->since_1970 > start - kDay * 1000 && date->since_1970 < start + kDay * 3650
             ? date
             : std::nullopt;
}

/// Plain numbers are times, unless every one in the column, except 0, is a date near `start`.
bool contains_serial_dates(const Table& table, const NumberLocale& numbers, Field column,
                           Duration start) {
  std::string first;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (table.cell(row, column).find_first_of(":/-") != std::string_view::npos) continue;
    const std::string text = numbers.plain(row, column);
    if (text.empty() || text == "0" || parse_date(text).is_date()) continue;
    const auto date = as_date_near(start, text);
    if (!date) return false;
    if (first.empty()) first = fmt::format("{} as {}", text, format_date(*date));
  }
  if (!first.empty())
    table.note(fmt::format(
        "the numbers under {} are read as dates, {}; if they are times, give one a unit",
        quote(table.heading(column)), first));
  return !first.empty();
}

/// Many lists have a column "Done" that only ticks orders off. It names no operations.
bool contains_only_flags(const Table& table, Field column) {
  constexpr auto kFlags =
      std::to_array<std::string_view>({"yes", "no", "y", "n", "true", "false", "x", "0", "1", "-"});
  bool has_flag = false;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string text = lower_case(table.cell(row, column));
    if (text.empty()) continue;
    if (std::ranges::count(kFlags, text) == 0) return false;
    has_flag = true;
  }
  if (has_flag)
    table.note(fmt::format(
        "the column {} is not used, because it has only marks such as yes and no; if they are "
        "operations, name the column in 'columns', or with --column done=HEADING",
        quote(table.heading(column))));
  return has_flag;
}

/// Makes `cell` the list of the names in `text`, which commas or semicolons separate.
void read_name_list(std::string text, DocumentNode& cell) {
  std::ranges::replace(text, ';', ',');
  cell.children.clear();
  for (const std::string_view name : split(text, ',')) {
    if (!name.empty()) cell.add("", std::string(name));
  }
  cell.kind = cell.children.empty() ? DocumentNode::Kind::nothing : DocumentNode::Kind::list;
}

}  // namespace

void read_order_list(std::string_view bytes, const std::string& path, const SheetSettings& settings,
                     Scenario& scenario,
                     const std::function<void(const DocumentNode&, std::size_t)>& on_row) {
  const Table table(bytes, path, TableKind::order_list, settings, scenario.names.products.all(),
                    scenario.notes);
  if (table.rows() == 0)
    throw InputError(table.header_location(), "there are no orders; list at least one");
  const NumberLocale numbers(table, {Field::arrival, Field::due, Field::quantity, Field::early_cost,
                                     Field::late_cost, Field::reject_cost});
  scenario.date_order = find_date_order(table, {Field::arrival, Field::due});
  const Duration start = scenario.start.value_or(Duration());
  std::array<bool, kFieldCount> is_serial{};
  for (const Field column : {Field::arrival, Field::due})
    is_serial.at(static_cast<std::size_t>(column)) =
        scenario.start && contains_serial_dates(table, numbers, column, start);

  DocumentNode order{DocumentNode::Kind::map, table.header_location()};
  std::vector<Field> columns;
  for (const Field column : kOrderColumns) {
    if (!table.has(column)) continue;
    if (column == Field::done && !settings.columns.contains("done") &&
        contains_only_flags(table, column))
      continue;
    columns.push_back(column);
    order.add(std::string(key_of(column, TableKind::order_list)), DocumentNode::Kind::nothing);
  }
  for (std::size_t row = 0; row < table.rows(); ++row) {
    order.location.line = table.line(row);
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Field column = columns[i];
      DocumentNode& cell = order.children[i];
      cell.location.line = order.location.line;
      if (column == Field::done) {
        read_name_list(std::string(table.cell(row, column)), cell);
        continue;
      }
      cell.value = table.cell(row, column);
      if (column > Field::product && cell.value.find_first_of(":/-") == std::string::npos)
        cell.value = numbers.plain(row, column, column == Field::quantity);
      if (const auto date = is_serial.at(static_cast<std::size_t>(column))
                                ? as_date_near(start, cell.value)
                                : std::nullopt)
        cell.value = format_date(*date);
      cell.kind = cell.value.empty() ? DocumentNode::Kind::nothing : DocumentNode::Kind::scalar;
    }
    on_row(order, table.rows());
  }
}

}  // namespace takt
