#include "formats/logs/log_quantities.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "formats/logs/row_reader.h"
#include "shop/limits.h"
#include "shop/text.h"

namespace takt {
namespace {

/// The quantities in the rows of one order at one stage.
struct StageQuantities {
  double sum = 0;
  double least = kMaxNumber;
  double most = 0;
  /// How often the order came to the stage.
  int visits = 0;
};

/// What the quantity of an order is under each reading, and which of them its rows support.
struct QuantityReadings {
  double repeated = 0;
  double added = 0;
  /// 1 if the rows seem to add up, -1 if they seem to repeat, and 0 if they do not show it.
  int evidence = 0;
};

std::vector<StageQuantities> quantities_by_stage(const OrderRows& order) {
  std::map<std::pair<NameIndex, NameIndex>, StageQuantities> stages;
  const StageQuantities* previous = nullptr;
  for (const LogRow& row : order.rows) {
    if (row.quantity == 0) continue;
    StageQuantities& stage = stages[{row.stage, row.step}];
    stage.sum += row.quantity;
    stage.least = std::min(stage.least, row.quantity);
    stage.most = std::max(stage.most, row.quantity);
    if (std::exchange(previous, &stage) != &stage) ++stage.visits;
  }
  std::vector<StageQuantities> list;
  list.reserve(stages.size());
  for (const auto& [key, stage] : stages) list.push_back(stage);
  return list;
}

/// Every stage of an order handles about the same quantity, so the better reading is the one under
/// which the stages agree more closely. Otherwise, rows that differ within a stage add up.
QuantityReadings read_quantities(const OrderRows& order) {
  const std::vector<StageQuantities> stages = quantities_by_stage(order);
  if (stages.empty()) return {};
  const auto [least_sum, most_sum] = std::ranges::minmax(stages, {}, &StageQuantities::sum);
  const auto [least_row, most_row] = std::ranges::minmax(stages, {}, &StageQuantities::most);
  QuantityReadings readings{.repeated = most_row.most};
  // A stage that is visited again may see the same pieces twice.
  for (const StageQuantities& stage : stages) {
    if (stage.visits == 1 && !order.order.is_open)
      readings.added = std::max(readings.added, stage.sum);
  }
  readings.added = readings.added == 0 ? most_sum.sum : std::max(readings.added, readings.repeated);

  const double gain = least_sum.sum / most_sum.sum - least_row.most / most_row.most;
  if (std::abs(gain) > 1e-9) {
    readings.evidence = gain > 0 ? 1 : -1;
  } else if (std::ranges::any_of(stages, [](const auto& each) { return each.least < each.most; })) {
    readings.evidence = 1;
  }
  return readings;
}

/// Whether a heading such as "Order Qty" or "Lot Size" says that the column is about whole orders.
bool names_order_quantity(std::string_view heading) {
  const std::string word = fold_word(heading);
  return std::ranges::any_of(
      split("order case plan size total target auftrag soll los", ' '),
      [&](std::string_view part) { return word.find(part) != std::string::npos; });
}

}  // namespace

void assign_quantities(LogRows& log, const Table& table) {
  const Field field = quantity_field(table);
  if (!table.has(field)) return;
  std::vector<QuantityReadings> readings;
  readings.reserve(log.orders.size());
  std::int64_t evidence = 0;
  bool matters = false;
  for (const OrderRows& order : log.orders) {
    const QuantityReadings& each = readings.emplace_back(read_quantities(order));
    evidence += each.evidence;
    matters = matters || each.added != each.repeated || each.evidence != 0;
  }
  const std::string_view heading = table.heading(field);
  const bool is_made = field == Field::made_quantity;
  const bool is_order_quantity =
      !is_made && (table.is_named(field) || names_order_quantity(heading));
  const bool adds_up =
      is_made ? table.is_named(field) || evidence >= 0 : !is_order_quantity && evidence > 0;

  for (std::size_t i = 0; i < readings.size(); ++i) {
    const double quantity = adds_up ? readings[i].added : readings[i].repeated;
    double& whole = log.orders[i].order.quantity;
    // A heading row may have given the order a quantity.
    if (quantity > 0 && (whole == 1 || quantity > whole))
      whole = std::min<double>(quantity, kMaxNumber);
  }
  if (!matters || is_order_quantity) return;
  table.note(fmt::format(
      adds_up ? fmt::runtime("{} is read as the pieces of each row, which add up; if it is the "
                             "order's quantity, use --column quantity=HEADING")
              : fmt::runtime("{} is read as the order's quantity, repeated in its rows; if the "
                             "rows add up, use --column made_quantity=HEADING"),
      quote(heading)));
}

}  // namespace takt
