#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/tables/table.h"

namespace takt {

/// What a row below the header is. A `detail` fills only columns that are not used.
enum class RowKind : std::uint8_t { total, group, header, rule, units, remark, detail, record };

/// Returns "Confirmed" for "Confirmed (2)", as Odoo heads a group of two rows, or else nothing.
std::string_view counted_group_name(std::string_view cell);

/// Tells the kinds of rows apart, mainly by the *keys*: the columns that every record fills. Rows
/// are those of the table's sheet. Both arguments must outlive it.
class RowClassifier {
 public:
  /// A cell that is one of the `products` is never taken for a label.
  RowClassifier(const Table& table, const std::vector<std::string>& products);

  /// Call it once for each row, in turn.
  RowKind classify(std::size_t row);
  std::string_view first_text(std::size_t row) const;
  /// The first record so far that has a product, but the label and the amount of a total.
  std::optional<std::size_t> doubtful_total() const { return doubtful_total_; }

 private:
  using Columns = std::vector<std::size_t>;
  /// A number, read with a decimal point and with a decimal comma. Totals are found before the
  /// decimal mark is known.
  using Amount = std::array<double, 2>;
  /// The number of spaces in an id, and whether it has digits.
  using IdShape = std::pair<std::ptrdiff_t, bool>;

  RowKind kind_of(std::size_t row);
  RowKind kind_without_all_keys(std::size_t row, std::size_t keys);
  std::string_view id_in(std::size_t row) const { return sheet_->cell(row, keys_.front()); }
  std::size_t filled(std::size_t row, const Columns& columns) const;
  bool all_cells(std::size_t row, bool (*test)(std::string_view)) const;
  bool names_product(std::size_t row) const;
  bool repeats_header(std::size_t row) const;
  bool only_repeats_merged_cells(std::size_t row) const;
  bool has_only_units(std::size_t row) const;
  bool is_label(std::string_view cell) const;
  bool has_total_label(std::size_t row) const;
  bool is_total_with_keys(std::size_t row);
  bool is_bare_total(std::size_t row);
  Amount amount_in(std::size_t row) const;
  bool adds_up(std::size_t row);
  bool is_caption(std::size_t row) const;
  bool is_remark(std::size_t row);
  bool looks_like_id(std::string_view text);

  const Table* table_;
  const Sheet* sheet_;
  std::set<std::string_view> products_;
  /// The first key identifies a record. `others_` are the remaining columns that are used.
  Columns keys_;
  Columns others_;
  std::optional<std::size_t> amount_column_;
  std::set<IdShape> id_shapes_;

  std::vector<std::uint32_t> records_;
  std::optional<std::size_t> doubtful_total_;
  /// The number of records before the last total or group heading.
  std::size_t group_start_ = 0;
  /// Sums are made only when they are needed. They cover the first `summed_` records.
  std::size_t summed_ = 0;
  Amount sum_{};
  Amount group_sum_{};
};

}  // namespace takt
