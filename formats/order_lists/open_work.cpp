#include "formats/order_lists/open_work.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "shop/limits.h"
#include "shop/quantity.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::size_t kMaxNamedStatuses = 10;

std::string status_setting(std::string_view state) {
  return fmt::format("in 'statuses', or with --status WORD={}", state);
}

}  // namespace

std::optional<OpenQuantity> OpenWork::read(std::size_t row, std::size_t status_row) {
  const std::optional<RowStatus> status = status_in(status_row);
  if (status == RowStatus::finished || status == RowStatus::cancelled) {
    closed_.add(status_row, Field::status);
    return std::nullopt;
  }
  std::optional<OpenQuantity> open = quantity_in(row);
  if (!open) return std::nullopt;
  if (!status) {
    unknown_.add(status_row, Field::status);
    const std::string_view word = table_->cell(status_row, Field::status);
    if (unknown_words_.size() <= kMaxNamedStatuses && std::ranges::count(unknown_words_, word) == 0)
      unknown_words_.push_back(word);
  }
  if (status == RowStatus::on_hold) held_.add(status_row, Field::status);
  if (status == RowStatus::draft) drafts_.add(status_row, Field::status);
  if (status == RowStatus::started && table_->cell(row, Field::done).empty())
    started_.add(status_row, Field::status);
  return open;
}

std::optional<RowStatus> OpenWork::status_in(std::size_t row) {
  const std::string_view word = table_->cell(row, Field::status);
  if (word.empty()) return RowStatus::open;
  const auto [entry, is_new] = statuses_.try_emplace(word);
  if (is_new) entry->second = table_->settings().status_of(word);
  if (is_new && !entry->second && is_missing_value(word)) entry->second = RowStatus::open;
  return entry->second;
}

std::optional<double> OpenWork::number_in(std::size_t row, Field field) const {
  const std::string_view cell = table_->cell(row, field);
  if (cell.empty()) return std::nullopt;
  if (cell == "-") return 0;  // A spreadsheet's accounting format shows zero like this.
  const std::optional<double> number = parse_number(numbers_->plain(row, field));
  if (number && std::abs(*number) <= kMaxNumber && !cell.ends_with('%')) return number;
  if (is_missing_value(cell)) return std::nullopt;
  throw InputError(
      table_->location(row),
      fmt::format("{} under {} is not a quantity; write a number, or leave the column out with "
                  "--column {}=none",
                  quote(cell), quote(table_->heading(field)), key_of(field, table_->kind())));
}

std::optional<OpenQuantity> OpenWork::quantity_in(std::size_t row) {
  std::string written = numbers_->plain(row, Field::quantity);
  const std::optional<double> ordered = parse_number(written);
  if (!ordered) written = table_->cell(row, Field::quantity);
  if (ordered && *ordered <= 0) {
    (*ordered < 0 ? negative_ : nothing_left_).add(row, Field::quantity);
    return std::nullopt;
  }
  Field source = Field::open_quantity;
  std::optional<double> left = number_in(row, source);
  if (!left) {
    source = Field::made_quantity;
    const double made = number_in(row, source).value_or(0);
    if (made > 0 && written.empty()) made_of_nothing_.add(row, source);
    // The reader of the order refuses a quantity that is not valid.
    if (made <= 0 || !ordered || *ordered > kMaxNumber) return OpenQuantity{std::move(written)};
    left = *ordered - made;
  }
  const Quantity open = Quantity::nearest(*left);
  if (open <= 0) {
    nothing_left_.add(row, source);
    return std::nullopt;
  }
  if (ordered != left && table_->has(Field::quantity)) reduced_.add(row, source);
  const double whole = ordered.value_or(HUGE_VAL);
  return OpenQuantity{open.text(), whole > *left ? std::optional(whole) : std::nullopt};
}

void OpenWork::report() const {
  const Table& table = *table_;
  if (closed_) {
    table.note(fmt::format(
        "finished and cancelled orders are left out ({}); to keep them, name their status {}",
        closed_.text(table), status_setting("open")));
  }
  if (nothing_left_)
    table.note(
        fmt::format("orders with nothing to make are left out ({})", nothing_left_.text(table)));
  if (negative_)
    table.warn(
        fmt::format("orders with a negative quantity are left out ({})", negative_.text(table)));
  if (reduced_) {
    const Field field =
        table.has(Field::open_quantity) ? Field::open_quantity : Field::made_quantity;
    table.note(fmt::format("only the quantity that is still open is made, by the column {} ({})",
                           quote(table.heading(field)), reduced_.text(table)));
  }
  if (made_of_nothing_) {
    table.warn(fmt::format("what is already made is not subtracted where no quantity is given ({})",
                           made_of_nothing_.text(table)));
  }
  if (unknown_) {
    std::string words;
    for (std::size_t i = 0; i < unknown_words_.size(); ++i)
      words += (i > 0 ? ", " : "") + (i < kMaxNamedStatuses ? quote(unknown_words_[i]) : "...");
    table.warn(fmt::format(
        "these statuses are not known, so their orders are made: {} ({}); name each {} or =open",
        words, unknown_.text(table), status_setting("closed")));
  }
  if (held_) {
    table.warn(
        fmt::format("orders on hold are made too ({}); to leave them out, name their status {}",
                    held_.text(table), status_setting("closed")));
  }
  if (drafts_) {
    table.note(
        fmt::format("draft orders are made too ({}); to leave them out, name their status {}",
                    drafts_.text(table), status_setting("closed")));
  }
  if (started_) {
    table.note(fmt::format(
        "an order that has begun is entered at its first operation ({}); a column 'done' can name "
        "the operations that are finished",
        started_.text(table)));
  }
}

}  // namespace takt
