#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "agents/protocol/requests.h"
#include "formats/tables/table.h"
#include "shop/scenario.h"

// Reads what users write about orders, as requests to a running shop. Dates and times are as in the
// shop's `calendar`. Each function throws `InputError`.
namespace takt {

/// Reads a JSON object with `order`, `product`, and any of the terms, `due`, `due_in` and `done`.
AddOrder read_new_order(const DocumentNode& node, const Scenario& calendar);
/// Reads the same object, in which `order` is optional.
QuoteOrder read_quote(const DocumentNode& node, const Scenario& calendar);
/// Reads a JSON object with at least one of the terms, `due` and `due_in`. A `due` that is null
/// removes the due date.
AmendOrder read_amendment(std::string id, const DocumentNode& node, const Scenario& calendar);

/// A list of orders. One with a bad row or a repeated id cannot be read, so it places no order.
struct OrderList {
  /// What to do with a row whose id the shop already has. An amendment has only the fields that
  /// the row gives, so an empty cell changes nothing.
  enum class Existing : std::uint8_t { keep, amend };

  /// What a `ListComparison` needs to know about a row of a sheet. See `ListedOrder`.
  struct SheetRow {
    std::string id;
    std::string other_id;
    std::string product;
    std::optional<std::size_t> index;  ///< In `rows`. A closed row has none.
    std::optional<double> ordered;
    bool has_line_number = false;
    bool has_cost_from_priority = false;

    bool has_line_in_id() const { return !other_id.empty() && other_id.size() < id.size(); }
  };

  std::string name;
  std::vector<SheetRow> sheet_rows;
  std::vector<AddOrders::Row> rows;
  std::vector<SourceLocation> locations;  ///< Parallel to `rows`.
  /// Remarks for the user on what was assumed or left out.
  std::vector<std::string> notes;

  /// Reads the bytes of a CSV file or a workbook. Errors and notes call it `name`. Products are
  /// matched to the names in `calendar`. Pass the result through a `ListComparison`.
  static OrderList of_sheet(std::string_view bytes, const std::string& name,
                            const SheetSettings& settings, Scenario calendar, Existing existing);
  /// Reads a JSON array of the objects of `read_new_order`.
  static OrderList of_array(const DocumentNode& array, const Scenario& calendar, Existing existing);

  /// Explains that the shop has refused the row with this index, and has placed those before it.
  InputError refusal_of(std::size_t row, const std::string& reason) const;
};

}  // namespace takt
