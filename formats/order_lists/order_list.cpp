#include "formats/order_lists/order_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/order_lists/open_work.h"
#include "formats/order_lists/order_lines.h"
#include "formats/order_lists/priorities.h"
#include "formats/order_lists/product_names.h"
#include "formats/tables/date_cells.h"
#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Many lists have a column "Done" that only ticks orders off. It names no operations.
bool contains_only_flags(const Table& table) {
  constexpr auto kFlags =
      std::to_array<std::string_view>({"yes", "no", "y", "n", "true", "false", "x", "0", "1", "-"});
  bool has_flag = false;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string text = lower_case(table.cell(row, Field::done));
    if (text.empty()) continue;
    if (std::ranges::count(kFlags, text) == 0) return false;
    has_flag = true;
  }
  if (has_flag)
    table.warn(fmt::format(
        "the column {} is not used, because it has only marks such as yes and no; if they are "
        "operations, name the column in 'columns', or with --column done=HEADING. If they mark "
        "finished orders, use --column status=HEADING and --status MARK=closed",
        quote(table.heading(Field::done))));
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

enum class ListUse : std::uint8_t { scenario, running_shop };

/// Makes the orders of a table, row by row. Both arguments must outlive it.
class OrderListReader {
 public:
  OrderListReader(const Table& table, Scenario& scenario, ListUse use)
      : table_(&table),
        scenario_(&scenario),
        use_(use),
        numbers_(table,
                 {Field::arrival, Field::due, Field::quantity, Field::open_quantity,
                  Field::made_quantity, Field::early_cost, Field::late_cost, Field::reject_cost}),
        dates_(table, numbers_, TableKind::order_list, {Field::arrival, Field::due},
               {Field::arrival_time, Field::due_time}, scenario.start),
        lines_(table),
        work_(table, numbers_),
        priorities_(table, use == ListUse::scenario),
        products_(table, scenario.names.products.all()) {
    if (table.rows() == 0)
      throw InputError(table.header_location(), "there are no orders; list at least one");
    scenario.date_order = dates_.order();
    order_.node = {DocumentNode::Kind::map, table.header_location()};
    add_key(Field::order, true);
    add_key(Field::product, true);
    add_key(Field::quantity, table.has(Field::open_quantity));
    add_key(Field::due, table.has(Field::due_time));
    if (use == ListUse::scenario) add_key(Field::arrival, table.has(Field::arrival_time));
    add_key(Field::early_cost);
    add_key(Field::late_cost, table.has(Field::priority));
    add_key(Field::reject_cost);
    if (table.is_named(Field::done) || !contains_only_flags(table)) add_key(Field::done);
  }

  void read(const std::function<void(const ListedOrder&)>& on_row) {
    for (std::size_t row = 0; row < table_->rows(); ++row) {
      if (lines_.is_heading(row)) continue;
      read_row(row);
      on_row(order_);
    }
    lines_.report();
    work_.report();
    products_.report();
    dates_.report();
    priorities_.report();
    if (missing_quantities_) {
      table_->note(fmt::format("a new order with no quantity has a quantity of 1 ({})",
                               missing_quantities_.text(*table_)));
    }
    if (missing_costs_) {
      table_->note(fmt::format("a cost that is not given counts as an empty cell ({})",
                               missing_costs_.text(*table_)));
    }
    if (backlog_) {
      table_->note(fmt::format("orders from before the scenario's start arrive at time 0 ({})",
                               backlog_.text(*table_)));
    }
  }

 private:
  void add_key(Field field, bool has_other_source = false) {
    if (!table_->has(field) && !has_other_source) return;
    fields_.push_back(field);
    order_.node.add(std::string(key_of(field, TableKind::order_list)), DocumentNode::Kind::nothing);
  }

  void read_row(std::size_t row) {
    const std::string_view product = products_.find(row);
    const std::optional<OpenQuantity> open = work_.read(row, lines_.row_of(row, Field::status));
    if (open) products_.use(row);
    if (open && open->text.empty() && table_->has(Field::quantity))
      missing_quantities_.add(row, Field::product);
    order_.is_closed = !open;
    order_.ordered = open ? open->ordered : std::nullopt;
    order_.has_cost_from_priority = false;
    if (use_ == ListUse::running_shop) {
      order_.other_id = lines_.other_id(row, product);
      order_.has_line_number = !table_->cell(row, Field::line).empty();
    }
    order_.node.location.line = table_->line(row);
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      const Field field = fields_[i];
      DocumentNode& cell = order_.node.children[i];
      cell.location.line = order_.node.location.line;
      if (field == Field::done) {
        read_name_list(open ? std::string(table_->cell(row, field)) : "", cell);
        continue;
      }
      cell.value = value_of(row, field, product, open);
      cell.kind = cell.value.empty() ? DocumentNode::Kind::nothing : DocumentNode::Kind::scalar;
    }
  }

  std::string value_of(std::size_t row, Field field, std::string_view product,
                       const std::optional<OpenQuantity>& open) {
    if (field == Field::order)
      return lines_.id(row, product, table_->has(field) ? "" : term(row, Field::due));
    if (field == Field::product) return std::string(product);
    if (!open) return {};
    if (field == Field::quantity) return open->text;
    if (field != Field::late_cost || table_->has(field))
      return term(lines_.row_of(row, field), field);
    const std::string_view cost = priorities_.late_cost(lines_.row_of(row, Field::priority));
    order_.has_cost_from_priority = !cost.empty();
    return std::string(cost);
  }

  /// Returns a date or a cost as a scenario would write it.
  std::string term(std::size_t row, Field field) {
    if (field == Field::due) return text_of(row, field, Field::due_time);
    if (field == Field::arrival) return text_of(row, field, Field::arrival_time);
    std::string cost = numbers_.plain(row, field);
    if (cost.empty() || parse_number(cost) || !is_missing_value(cost)) return cost;
    missing_costs_.add(row, field);
    return {};
  }

  std::string text_of(std::size_t row, Field date, Field time) {
    const DateCell cell = dates_.read(row, date, time);
    if (cell.kind == DateCell::Kind::missing) return {};
    if (!cell.is_date()) {
      if (table_->cell(row, time).empty()) return numbers_.plain(row, date);
      return std::string(
          trim(fmt::format("{} {}", table_->cell(row, date), table_->cell(row, time))));
    }
    if (date != Field::arrival || !is_before_start(row, cell.date)) return format_date(cell.date);
    backlog_.add(row, date);
    return "0";
  }

  bool is_before_start(std::size_t row, const Date& date) const {
    if (!scenario_->start) return false;
    if (!date.offset) return date.since_1970 < *scenario_->start;
    const DocumentNode node{DocumentNode::Kind::scalar, table_->location(row), "arrival",
                            format_date(date)};
    return read_period_start(node, *scenario_) < Time();
  }

  const Table* table_;
  const Scenario* scenario_;
  ListUse use_;
  NumberLocale numbers_;
  DateCells dates_;
  OrderLines lines_;
  OpenWork work_;
  Priorities priorities_;
  ProductNames products_;
  /// One node serves all rows. `fields_` is parallel to its children.
  ListedOrder order_;
  std::vector<Field> fields_;
  RowTally missing_quantities_;
  RowTally missing_costs_;
  RowTally backlog_;
};

}  // namespace

void read_order_list(std::string_view bytes, const std::string& path, const SheetSettings& settings,
                     Scenario& scenario,
                     const std::function<void(const DocumentNode&, std::size_t)>& on_row) {
  const Table table(bytes, path, TableKind::order_list, settings, scenario.names.products.all(),
                    scenario.notes);
  bool has_open_order = false;
  OrderListReader(table, scenario, ListUse::scenario).read([&](const ListedOrder& order) {
    if (order.is_closed) return;
    has_open_order = true;
    on_row(order.node, table.rows());
  });
  if (has_open_order) return;
  throw InputError(
      table.location(0),
      "there are no open orders: each row is finished or cancelled, or has no quantity "
      "left. To make them anyway, name their status as open in 'statuses', or set "
      "'open_quantity' and 'made_quantity' to none in 'columns'");
}

void read_orders_for_shop(std::string_view bytes, const std::string& path,
                          const SheetSettings& settings, Scenario& scenario,
                          const std::function<void(const ListedOrder&)>& on_row) {
  const Table table(bytes, path, TableKind::order_list, settings, scenario.names.products.all(),
                    scenario.notes);
  OrderListReader(table, scenario, ListUse::running_shop).read(on_row);
  if (table.has(Field::arrival))
    table.note("its arrivals are not used, as these orders arrive now");
  if (!table.has(Field::order)) {
    table.warn(
        "without ids, a row whose due date has moved is added again, and a new row that is like an "
        "earlier one is not added; export the order numbers too");
  }
}

}  // namespace takt
