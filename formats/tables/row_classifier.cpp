#include "formats/tables/row_classifier.h"

#include <algorithm>
#include <cmath>

#include "formats/columns/written_number.h"
#include "formats/scanner.h"
#include "shop/text.h"

namespace takt {
namespace {

bool contains_digit(std::string_view text) {
  return std::ranges::any_of(text, is_digit);
}

bool starts_with_digit(std::string_view text) {
  return !text.empty() && is_digit(text.front());
}

bool is_rule_cell(std::string_view cell) {
  while (!cell.empty()) {
    const auto c = static_cast<char32_t>(take_character(cell));
    const bool is_line = (c >= U'─' && c <= U'╿') || c == U'–' || c == U'—';
    if (!is_line && std::u32string_view(U"-=_*+|~:. ").find(c) == std::u32string_view::npos)
      return false;
  }
  return true;
}

std::pair<std::ptrdiff_t, bool> shape_of_id(std::string_view id) {
  return {std::ranges::count(id, ' '), contains_digit(id)};
}

/// For each key, the fields that may serve as it.
std::vector<std::vector<Field>> key_fields(TableKind kind) {
  if (kind == TableKind::order_list) return {{Field::order}, {Field::product}};
  return {{Field::order},
          {Field::activity, Field::work_centre, Field::machine, Field::step},
          {Field::start, Field::timestamp, Field::start_time, Field::end, Field::end_time}};
}

}  // namespace

std::string_view counted_group_name(std::string_view cell) {
  const std::size_t open = cell.rfind(" (");
  if (open == std::string_view::npos || !cell.ends_with(')')) return {};
  return parse_integer(cell.substr(open + 2, cell.size() - open - 3)) ? trim(cell.substr(0, open))
                                                                      : std::string_view();
}

RowClassifier::RowClassifier(const Table& table, const std::vector<std::string>& products)
    : table_(&table),
      sheet_(&table.sheet()),
      products_(products.begin(), products.end()),
      amount_column_(table.position(Field::quantity)) {
  for (const std::vector<Field>& fields : key_fields(table.kind())) {
    const auto found = std::ranges::find_if(fields, [&](Field field) { return table.has(field); });
    if (found != fields.end()) keys_.push_back(table.position(*found).value());
  }
  for (const Field field : fields_of(table.kind())) {
    const std::optional<std::size_t> column = table.position(field);
    if (column && std::ranges::count(keys_, *column) == 0) others_.push_back(*column);
  }
  if (!amount_column_) amount_column_ = table.position(Field::open_quantity);
}

RowKind RowClassifier::classify(std::size_t row) {
  const RowKind kind = keys_.empty() ? RowKind::record : kind_of(row);
  if (kind == RowKind::record) records_.push_back(static_cast<std::uint32_t>(row));
  if (kind == RowKind::total || kind == RowKind::group) {
    group_start_ = records_.size();
    group_sum_ = {};
  }
  return kind;
}

RowKind RowClassifier::kind_of(std::size_t row) {
  if (repeats_header(row)) return RowKind::header;
  if (all_cells(row, is_rule_cell)) return RowKind::rule;
  if (only_repeats_merged_cells(row)) return RowKind::detail;
  if (records_.empty() && has_only_units(row)) return RowKind::units;
  if (const std::size_t keys = filled(row, keys_); keys < keys_.size())
    return kind_without_all_keys(row, keys);
  if (is_total_with_keys(row)) return RowKind::total;
  return is_caption(row) && filled(row, others_) == 0 ? RowKind::remark : RowKind::record;
}

RowKind RowClassifier::kind_without_all_keys(std::size_t row, std::size_t keys) {
  if (keys > 1 && id_in(row).empty()) return RowKind::record;
  if (has_total_label(row)) return RowKind::total;
  const std::string_view first = first_text(row);
  const auto is_first = [&](std::size_t column) { return sheet_->cell(row, column) == first; };
  const bool has_no_other_key = keys == 0 || (keys == 1 && std::ranges::any_of(keys_, is_first));
  if (has_no_other_key && !counted_group_name(first).empty() && !products_.contains(first) &&
      (first == sheet_->cell(row, 0) || first == id_in(row)))
    return RowKind::group;
  if (keys == 0 && filled(row, others_) == 0) return RowKind::detail;
  if (keys == 0 && is_bare_total(row)) return RowKind::total;
  return is_remark(row) ? RowKind::remark : RowKind::record;
}

std::string_view RowClassifier::first_text(std::size_t row) const {
  std::size_t column = 0;
  while (column < sheet_->width(row) && sheet_->cell(row, column).empty()) ++column;
  return sheet_->cell(row, column);
}

std::size_t RowClassifier::filled(std::size_t row, const Columns& columns) const {
  return std::ranges::count_if(
      columns, [&](std::size_t column) { return !sheet_->cell(row, column).empty(); });
}

bool RowClassifier::all_cells(std::size_t row, bool (*test)(std::string_view)) const {
  for (std::size_t column = 0; column < sheet_->width(row); ++column) {
    if (!test(sheet_->cell(row, column))) return false;
  }
  return true;
}

bool RowClassifier::names_product(std::size_t row) const {
  return products_.contains(sheet_->cell(row, table_->position(Field::product).value_or(SIZE_MAX)));
}

bool RowClassifier::repeats_header(std::size_t row) const {
  for (std::size_t above = 0; above < table_->header_rows(); ++above) {
    const auto is_same = [&](std::size_t column) {
      return sheet_->cell(row, column) == sheet_->cell(table_->header_row() - above, column);
    };
    // The first cell of a joined file may start with its byte order mark.
    const auto fits = [&](std::size_t column) {
      return is_same(column) || sheet_->cell(row, column).starts_with("\uFEFF");
    };
    if (std::ranges::all_of(keys_, fits) && std::ranges::all_of(others_, fits) &&
        (std::ranges::any_of(keys_, is_same) || std::ranges::any_of(others_, is_same)))
      return true;
  }
  return false;
}

bool RowClassifier::only_repeats_merged_cells(std::size_t row) const {
  const auto is_repeat = [&](std::size_t column) {
    return sheet_->cell(row, column).empty() ||
           sheet_->has_mark(row, column, CellMark::merged_down);
  };
  return sheet_->has_mark(row, keys_.front(), CellMark::merged_down) &&
         std::ranges::all_of(keys_, is_repeat) && std::ranges::all_of(others_, is_repeat);
}

/// As in ",,pcs,dd.mm.yyyy" or "[-],[-],[kg],[date]".
bool RowClassifier::has_only_units(std::size_t row) const {
  const std::string_view id = id_in(row);
  const bool is_bracketed =
      (id.starts_with('[') && id.ends_with(']')) || (id.starts_with('(') && id.ends_with(')'));
  return (is_bracketed || (is_rule_cell(id) && filled(row, keys_) <= 1)) && !contains_digit(id) &&
         all_cells(row, [](std::string_view cell) { return !starts_with_digit(cell); }) &&
         !names_product(row) && filled(row, others_) > 0;
}

/// As "Total", "Total for SO-1", "Frame Total", or SAP's "*" and "**".
bool RowClassifier::is_label(std::string_view cell) const {
  if (cell.empty() || products_.contains(cell)) return false;
  if (cell.find_first_not_of("* ") == std::string_view::npos || is_total_label(cell)) return true;
  const std::size_t gap = cell.find_first_of(" :");
  return gap != std::string_view::npos &&
         (is_total_label(cell.substr(0, gap)) || is_total_label(cell.substr(cell.rfind(' ') + 1)));
}

bool RowClassifier::has_total_label(std::size_t row) const {
  const auto is_labelled = [&](std::size_t column) { return is_label(sheet_->cell(row, column)); };
  if (std::ranges::any_of(keys_, is_labelled)) return true;
  // Elsewhere, the word may be a customer's name beside an order that lacks a cell.
  if (!id_in(row).empty()) return false;
  if (names_product(row)) return is_total_label(first_text(row));
  return is_label(first_text(row)) || std::ranges::any_of(others_, is_labelled);
}

/// An order may be called "Total". So a row with all its keys is a total only if they are all
/// labels or dashes, or if it adds up and names no product.
bool RowClassifier::is_total_with_keys(std::size_t row) {
  if (contains_digit(id_in(row)) || !is_label(id_in(row))) return false;
  if (names_product(row)) {
    if (!doubtful_total_ && records_.size() > 1 && adds_up(row)) doubtful_total_ = row;
    return false;
  }
  const auto is_filler = [&](std::size_t column) {
    const std::string_view cell = sheet_->cell(row, column);
    return is_total_label(cell) || is_missing_value(cell) || is_rule_cell(cell);
  };
  return std::ranges::all_of(keys_, is_filler) || (records_.size() > 1 && adds_up(row));
}

/// A row with numbers and no key is a total if it adds up, follows a total, or ends the sheet.
bool RowClassifier::is_bare_total(std::size_t row) {
  if (records_.empty()) return false;
  const auto is_number = [&](std::size_t column) {
    return sheet_->cell(row, column).empty() || WrittenNumber::of(sheet_->cell(row, column));
  };
  return adds_up(row) || (std::ranges::all_of(others_, is_number) &&
                          (group_start_ == records_.size() || row + 1 == sheet_->rows()));
}

RowClassifier::Amount RowClassifier::amount_in(std::size_t row) const {
  const auto number = WrittenNumber::of(sheet_->cell(row, amount_column_.value_or(SIZE_MAX)));
  if (!number) return {};
  return {parse_number(number->plain('.')).value_or(0),
          parse_number(number->plain(',')).value_or(0)};
}

/// Whether its amount is the sum of the records above, or of those since the last total.
bool RowClassifier::adds_up(std::size_t row) {
  for (; summed_ < records_.size(); ++summed_) {
    const Amount amount = amount_in(records_[summed_]);
    for (std::size_t i = 0; i < amount.size(); ++i) {
      sum_.at(i) += amount.at(i);
      if (summed_ >= group_start_) group_sum_.at(i) += amount.at(i);
    }
  }
  const Amount amount = amount_in(row);
  const auto equals = [&](const Amount& sum) {
    return std::abs(sum[0] - amount[0]) < 1e-3 || std::abs(sum[1] - amount[1]) < 1e-3;
  };
  return amount[0] != 0 && (equals(sum_) || equals(group_sum_));
}

/// As in "Printed by:,admin".
bool RowClassifier::is_caption(std::size_t row) const {
  return first_text(row).ends_with(':') && !names_product(row);
}

/// Whether a row that lacks some key is free text, such as "Page 1 of 3" or "Customer: Acme".
bool RowClassifier::is_remark(std::size_t row) {
  if (is_caption(row)) return true;
  if (amount_in(row)[0] != 0 || names_product(row)) return false;
  if (!id_in(row).empty()) {
    const bool is_banner = sheet_->has_mark(row, keys_.front(), CellMark::merged_across);
    return filled(row, keys_) == 1 && (is_banner || !looks_like_id(id_in(row)));
  }
  return filled(row, keys_) == 0 && !starts_with_digit(first_text(row));
}

bool RowClassifier::looks_like_id(std::string_view text) {
  if (id_shapes_.empty()) {
    // If no row has all keys, each id has a row of its own, above the rows that continue it.
    std::set<IdShape> lone_ids;
    for (std::size_t row = table_->header_row() + 1; row < sheet_->rows(); ++row) {
      if (id_in(row).empty() || repeats_header(row) || is_caption(row) ||
          all_cells(row, is_rule_cell))
        continue;
      if (filled(row, keys_) == keys_.size()) {
        id_shapes_.insert(shape_of_id(id_in(row)));
      } else if (row + 1 < sheet_->rows() && id_in(row + 1).empty()) {
        lone_ids.insert(shape_of_id(id_in(row)));
      }
    }
    if (id_shapes_.empty()) id_shapes_ = std::move(lone_ids);
    id_shapes_.insert(shape_of_id("A1"));
  }
  return id_shapes_.contains(shape_of_id(text));
}

}  // namespace takt
