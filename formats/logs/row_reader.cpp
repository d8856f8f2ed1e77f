#include "formats/logs/row_reader.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "formats/logs/log_times.h"
#include "shop/limits.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Whether the table names each order once, and leaves that cell empty in its other rows. Empty
/// cells in any other table are gaps, such as a machine's idle time.
bool names_orders_once(const Table& table) {
  std::unordered_set<std::string_view> named;
  std::size_t continued = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view id = table.cell(row, Field::order);
    if (!id.empty() && !named.insert(id).second) return false;
    if (id.empty() && row > 0 && !table.cell(row - 1, Field::order).empty()) ++continued;
  }
  return continued * 4 >= named.size();
}

class LogRowReader {
 public:
  LogRowReader(const Table& table, const NumberLocale& numbers, std::string& zone,
               RowCounts& counts)
      : table_(&table),
        numbers_(&numbers),
        counts_(&counts),
        times_(table, numbers, zone, counts),
        is_grouped_(names_orders_once(table)) {}

  void read(std::size_t index) {
    const auto name = [&](Spellings& names, Field field) {
      return names.add(table_->cell(index, field), index);
    };
    LogRow row{.index = index,
               .activity = name(log_.activities, Field::activity),
               .step = name(log_.activities, Field::step),
               .work_centre = name(log_.resources, Field::work_centre),
               .machine = name(log_.resources, Field::machine),
               .instance = name(instances_, Field::instance)};
    row.status = read_status(index);
    if (const std::string_view word = table_->cell(index, Field::lifecycle);
        !is_missing_value(word))
      row.event = lifecycle_of(word).value_or(Lifecycle::other);
    const bool is_readable = times_.read_period(row);

    NameIndex id = name(log_.ids, Field::order);
    if (id == kNoName && table_->cell(index, Field::order).empty()) id = continue_above(row);
    log_.orders.resize(log_.ids.size());
    above_ = {id, row};
    const bool has_time = row.start || row.end;
    if (id == kNoName)
      return counts_->skip(index, "skipped, because the order is missing", has_time);
    if (row.status == RowStatus::cancelled)
      return counts_->note(index, "skipped, because the status says that the work was cancelled");
    if (!names_work(row) && !is_grouped_)
      return counts_->skip(index, "skipped, because both the activity and the machine are missing",
                           has_time);
    if (!is_readable)
      return counts_->skip(index,
                           "skipped, because the start or the end is missing or is not a date");
    read_terms(row, log_.orders[id]);
    if (names_work(row)) {
      log_.orders[id].rows.push_back(row);
    } else {
      read_heading_row(row, log_.orders[id]);
    }
  }

  LogRows finish() {
    times_.report();
    log_.has_times_of_day = times_.has_times_of_day();
    return std::move(log_);
  }

 private:
  static bool names_work(const LogRow& row) {
    return row.activity != kNoName || row.step != kNoName || row.work_centre != kNoName ||
           row.machine != kNoName;
  }

  std::optional<RowStatus> read_status(std::size_t row) const {
    const std::string_view cell = table_->cell(row, Field::status);
    if (cell.empty()) return std::nullopt;
    const std::optional<RowStatus> status = table_->settings().status_of(cell);
    // An order that is rejected is never made, but an operation is rejected after it is done.
    const bool is_rejected = status == RowStatus::cancelled && fold_word(cell) == "rejected";
    return is_rejected ? std::nullopt : status;
  }

  /// Returns the order of a row that leaves it empty, if the row continues the one above. A row
  /// with nothing but times also continues the work above, as the time logs of a job card do.
  NameIndex continue_above(LogRow& row) {
    const auto& [id, above] = above_;
    const bool has_only_times = !names_work(row) && (row.start || row.end) &&
                                table_->cell(row.index, Field::product).empty();
    if (id == kNoName || !(has_only_times || (is_grouped_ && names_work(row)))) return kNoName;
    if (has_only_times) {
      row.activity = above.activity;
      row.step = above.step;
      row.work_centre = above.work_centre;
      row.machine = above.machine;
      if (!row.status) row.status = above.status;
    }
    counts_->note(row.index, "with no order, taken to continue the order above");
    return id;
  }

  /// In a grouped table, the row that names an order may have only its product, quantity and dates.
  void read_heading_row(const LogRow& row, OrderRows& order) {
    if (row.quantity > 0) order.order.quantity = row.quantity;
    counts_->note(row.index, "with no activity and no machine, from which no work is read");
  }

  void read_terms(LogRow& row, OrderRows& rows) {
    ProductionLog::Order& order = rows.order;
    const NameIndex product = log_.products.add(table_->cell(row.index, Field::product), row.index);
    if (rows.product == kNoName) rows.product = product;
    if (!order.due) order.due = times_.read(row.index, Field::due, Field::due_time, kDay);
    if (const auto arrival = times_.read(row.index, Field::arrival, Field::arrival_time, {}))
      order.arrival = std::min(*arrival, order.arrival.value_or(kNever));

    const Field field = quantity_field(*table_);
    row.quantity = read_quantity(row.index, field);
    // The machine has worked on the scrapped pieces too.
    if (field == Field::made_quantity)
      row.quantity += read_quantity(row.index, Field::scrap_quantity);
  }

  double read_quantity(std::size_t row, Field field) {
    constexpr double kLeastQuantity = 1e-3;
    if (table_->cell(row, field).empty()) return 0;
    const double quantity = parse_number(numbers_->plain(row, field)).value_or(-1);
    if (quantity == 0 || (quantity >= kLeastQuantity && quantity <= kMaxNumber)) return quantity;
    counts_->note(row, "whose quantity is not valid, and is ignored");
    return 0;
  }

  const Table* table_;
  const NumberLocale* numbers_;
  RowCounts* counts_;
  LogTimes times_;
  bool is_grouped_;
  LogRows log_;
  Spellings instances_;
  std::pair<NameIndex, LogRow> above_;
};

}  // namespace

Field quantity_field(const Table& table) {
  return table.has(Field::quantity) && !table.is_named(Field::made_quantity) ? Field::quantity
                                                                             : Field::made_quantity;
}

LogRows read_log_rows(const Table& table, const NumberLocale& numbers, std::string& zone,
                      RowCounts& counts) {
  LogRowReader reader(table, numbers, zone, counts);
  for (std::size_t row = 0; row < table.rows(); ++row) reader.read(row);
  return reader.finish();
}

}  // namespace takt
