#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "formats/columns/vocabulary.h"
#include "formats/logs/production_log.h"
#include "formats/logs/spellings.h"

// The rows of a log, grouped by order, on their way to becoming a `ProductionLog`. The steps of
// that way are listed in production_log.cpp.
namespace takt {

/// One event, or one period of work.
struct LogRow {
  /// Its row in the table. For a pair of events, that of the later one.
  std::size_t index = 0;
  /// In `LogRows::activities`.
  NameIndex activity = kNoName;
  NameIndex step = kNoName;
  /// In `LogRows::resources`.
  NameIndex work_centre = kNoName;
  NameIndex machine = kNoName;
  /// In `LogRows::stages`.
  NameIndex stage = kNoName;
  NameIndex instance = kNoName;

  Lifecycle event = Lifecycle::complete;
  std::optional<RowStatus> status;
  /// False if its machine is named after its activity.
  bool has_own_machine = true;
  /// Whether its operation had work left.
  bool is_unfinished = false;
  bool is_start_recorded = true;
  bool is_end_recorded = true;
  std::optional<Time> start;
  std::optional<Time> end;
  std::optional<Duration> stated_work;
  /// 0 if it has none.
  double quantity = 0;
};

struct OrderRows {
  /// It has no operations until the last step.
  ProductionLog::Order order;
  /// In `LogRows::products`.
  NameIndex product = kNoName;
  std::vector<LogRow> rows;
};

struct LogRows {
  /// Indexed like `ids`. An order may have no rows.
  std::vector<OrderRows> orders = std::vector<OrderRows>(1);
  Spellings ids;
  Spellings products;
  Spellings activities;
  Spellings resources;
  Spellings stages;
  /// False if every start and end is at midnight, so that only their days are known.
  bool has_times_of_day = false;
};

}  // namespace takt
