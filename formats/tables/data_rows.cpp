#include "formats/tables/data_rows.h"

#include <fmt/core.h>

#include <array>

#include "formats/tables/row_classifier.h"
#include "formats/tables/row_tally.h"
#include "shop/text.h"

namespace takt {
namespace {

/// By `RowKind`.
constexpr auto kRowKindNames =
    std::to_array<std::string_view>({"totals", "group headings", "repeated headers", "rule lines",
                                     "units", "titles or footers", "details of the row above"});

/// As "Done (2)" and "Status: Cancelled" do.
bool heads_closed_group(const Table& table, std::string_view text) {
  const std::string_view name = counted_group_name(text);
  const auto status =
      table.settings().status_of(name.empty() ? trim(text.substr(text.find(':') + 1)) : name);
  return status == RowStatus::finished || status == RowStatus::cancelled;
}

}  // namespace

std::vector<std::uint32_t> find_data_rows(const Table& table,
                                          const std::vector<std::string>& products) {
  RowClassifier classifier(table, products);
  std::vector<std::uint32_t> rows;
  std::array<std::size_t, kRowKindNames.size()> counts{};
  std::array<std::string, kRowKindNames.size()> firsts;
  bool may_hide_status = table.kind() == TableKind::order_list && !table.has(Field::status);
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    const RowKind kind = classifier.classify(table.sheet_row(row));
    if (kind == RowKind::record) {
      rows.push_back(row);
      continue;
    }
    const std::string_view text = classifier.first_text(table.sheet_row(row));
    const auto example = [&] { return fmt::format("{} in line {}", quote(text), table.line(row)); };
    const auto index = static_cast<std::size_t>(kind);
    if (counts.at(index)++ == 0) firsts.at(index) = example();
    if (may_hide_status && (kind == RowKind::group || kind == RowKind::remark) &&
        heads_closed_group(table, text)) {
      may_hide_status = false;
      table.warn(
          fmt::format("the rows under {} are read like all others; to leave them out, export "
                      "the status as a column",
                      example()));
    }
  }
  if (const std::optional<std::size_t> row = classifier.doubtful_total()) {
    table.warn(
        fmt::format("line {} is read as an order, because it names a product; if it is the "
                    "total of the rows above it, remove it",
                    table.sheet().line(*row)));
  }
  std::string kinds;
  for (std::size_t index = 0; index < counts.size(); ++index) {
    if (counts.at(index) == 0) continue;
    kinds += fmt::format("{}{} ({}{})", kinds.empty() ? "" : ", ", kRowKindNames.at(index),
                         count_before_first(counts.at(index)), firsts.at(index));
  }
  if (!kinds.empty()) table.note("these rows are left out: " + kinds);
  return rows;
}

}  // namespace takt
