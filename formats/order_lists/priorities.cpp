#include "formats/order_lists/priorities.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "formats/scanner.h"
#include "shop/limits.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Up to this number, each step is a factor of ten. Longer scales, such as 10, 20, 30 or 1 to 999,
/// would leave the range of costs that way, so above it the cost follows a power of the number.
constexpr double kLastTenfoldPriority = 5;
constexpr double kLeastPriorityCost = 1e-20;

double cost_of_number(double number, PriorityOrder order) {
  const double steps = std::min(number, kLastTenfoldPriority);
  const double beyond = std::max(number / kLastTenfoldPriority, 1.0);
  const double cost = order == PriorityOrder::lowest_first
                          ? std::pow(10, kLastTenfoldPriority - steps) / std::pow(beyond, 4)
                          : std::pow(10, steps - 1) * beyond * beyond;
  return std::clamp<double>(cost, kLeastPriorityCost, kMaxNumber);
}

/// Reads a word such as "High", its initial, or a word after its number, as in "2 - High".
std::optional<int> urgency_in(std::string_view cell) {
  const std::string_view word =
      cell.substr(std::min(cell.find_first_not_of("0123456789 -.:"), cell.size()));
  if (word.size() != 1) return word.empty() ? std::nullopt : urgency_of(word);
  const char initial = lower_case(word).front();
  if (initial == 'l') return -1;
  if (initial == 'm' || initial == 'n') return 0;
  if (initial == 'h') return 1;
  return initial == 'u' ? std::optional(2) : std::nullopt;
}

/// Reads "2", "2,0", "P2", "Prio 2" or "2 - Soon".
std::optional<double> priority_number_in(std::string_view cell) {
  std::string text = lower_case(cell);
  std::ranges::replace(text, ',', '.');
  if (const auto number = parse_number(text)) return number;
  const std::size_t first = text.starts_with('p') ? text.find_first_of("0123456789") : 0;
  if (first == std::string::npos) return std::nullopt;
  const std::size_t end = std::min(text.find_first_not_of("0123456789", first), text.size());
  if (text.find_first_of("0123456789", end) != std::string::npos) return std::nullopt;
  return parse_number(text.substr(first, end - first));
}

bool is_numbered_label(std::string_view cell) {
  return cell.size() > 3 && is_digit(cell.front()) && !is_digit(cell.back());
}

/// In a scale such as "4 - Low" and "5 - Some day", only the numbers give the order.
bool has_unknown_numbered_label(const Table& table) {
  std::unordered_set<std::string_view> seen;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view cell = table.cell(row, Field::priority);
    if (is_numbered_label(cell) && seen.insert(cell).second && !urgency_in(cell)) return true;
  }
  return false;
}

}  // namespace

Priorities::Priorities(const Table& table, bool is_only_list) : table_(&table) {
  if (!table.has(Field::priority) || table.has(Field::late_cost)) return;
  prefers_numbers_ = has_unknown_numbered_label(table);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view cell = table.cell(row, Field::priority);
    const auto [entry, is_new] = levels_.try_emplace(cell);
    if (!is_new) continue;
    const Level& level = entry->second = read_level(cell);
    if (level.cost_text.empty()) continue;
    has_numbers_ = has_numbers_ || level.kind == Level::Kind::number;
    if (most_urgent_.empty() || level.cost > levels_.at(most_urgent_).cost) most_urgent_ = cell;
    if (least_urgent_.empty() || level.cost < levels_.at(least_urgent_).cost) least_urgent_ = cell;
  }
  if (is_only_list && levels_.size() == 1) levels_.clear();
  if (levels_.empty() || !has_numbers_ || levels_.at(least_urgent_).cost >= 1) return;
  // No priority is "normal" among words, but must not go before any number.
  const std::string least = levels_.at(least_urgent_).cost_text;
  for (auto& [cell, level] : levels_) {
    if (level.cost_text.empty()) level.cost_text = least;
  }
}

Priorities::Level Priorities::read_level(std::string_view cell) const {
  const auto level = [](Level::Kind kind, double cost) {
    return Level{kind, cost, fmt::format("{:.6g}", cost)};
  };
  if (const auto urgency = urgency_in(cell);
      urgency && !(prefers_numbers_ && is_numbered_label(cell)))
    return level(Level::Kind::word, std::pow(100, *urgency));
  if (const char letter = cell.size() == 1 ? lower_case(cell).front() : ' ';
      letter >= 'a' && letter <= 'f')
    return level(Level::Kind::word, cost_of_number(letter - 'a' + 1, PriorityOrder::lowest_first));
  if (const auto number = priority_number_in(cell)) {
    const auto order = table_->settings().priority_order.value_or(PriorityOrder::lowest_first);
    return level(Level::Kind::number, cost_of_number(*number, order));
  }
  return {is_missing_value(cell) ? Level::Kind::missing : Level::Kind::unknown};
}

std::string_view Priorities::late_cost(std::size_t row) {
  if (levels_.empty()) return {};
  const Level& level = levels_.at(table_->cell(row, Field::priority));
  if (level.kind == Level::Kind::unknown) unknown_.add(row, Field::priority);
  return level.cost_text;
}

void Priorities::report() const {
  const Table& table = *table_;
  if (!table.has(Field::priority)) return;
  const std::string heading = quote(table.heading(Field::priority));
  if (levels_.empty()) {
    table.note(fmt::format(
        "the column {} is not used, because {}", heading,
        table.has(Field::late_cost) ? "the list has late costs" : "it is the same in all rows"));
    return;
  }
  if (unknown_) {
    table.warn(
        fmt::format("a priority that is not known counts as none ({}); write a number, a letter "
                    "from A to F, or "
                    "low, normal, high or urgent",
                    unknown_.text(table)));
  }
  if (most_urgent_.empty()) return;
  const auto example = [&](std::string_view cell) {
    return fmt::format("{} for {}", levels_.at(cell).cost_text, quote(cell));
  };
  std::string note = fmt::format(
      "the column {} sets each order's late_cost ({}{}), which the default policy weighs against "
      "lengths and due dates",
      heading, example(most_urgent_),
      least_urgent_ == most_urgent_ ? "" : ", down to " + example(least_urgent_));
  if (has_numbers_ && !table.settings().priority_order) {
    note +=
        "; the lowest number is the most urgent, unless 'priority_order', or --priority-order, is "
        "highest-first";
    // With only these two, the column is probably a flag for urgent orders, as in Odoo.
    if (most_urgent_ == "0" && least_urgent_ == "1") {
      table.warn(note);
      return;
    }
  }
  table.note(note);
}

}  // namespace takt
