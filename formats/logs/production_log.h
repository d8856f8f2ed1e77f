#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/tables/table.h"

// Reads a production log, such as an export from an MES.
namespace takt {

/// What a shop-floor system has recorded, grouped into orders and their operations. All times count
/// from 1970-01-01 00:00 in UTC, or on the log's own clock if there is no time zone.
struct ProductionLog {
  /// One or more consecutive rows of an order, with the same stage and machine.
  struct Operation {
    /// The kind of work, which becomes a stage. It is a valid name, with no slash.
    std::string stage;
    std::string machine;
    /// The times that its rows cover, in order. There is at least one, and none overlap.
    std::vector<Interval> periods;
    /// The working time, if the log states it. No time off shift is taken out of it.
    std::optional<Duration> stated_work;
    /// False if that end of `span` was calculated, so that it says nothing about shifts or waits.
    bool is_start_recorded = true;
    bool is_end_recorded = true;

    Interval span() const { return {periods.front().from, periods.back().to}; }
  };
  struct Order {
    std::string id;
    std::string product;
    double quantity = 1;
    /// When it was released, if the log says so. It is not after the first start.
    std::optional<Time> arrival;
    std::optional<Time> due;
    /// Whether it had work left when the log ended.
    bool is_open = false;
    /// The operations that have ended, sorted by start. It is never empty.
    std::vector<Operation> operations;

    /// From the first start to the last end of its operations.
    Interval span() const;
  };

  std::string time_zone;
  /// Sorted by their first start. It is never empty.
  std::vector<Order> orders;
  /// What was assumed or skipped, as sentences to show to the user.
  std::vector<std::string> notes;

  /// Reads a CSV file, a workbook or XES, which may be packed. `time_zone` applies to times that
  /// have no offset from UTC, and may be empty. Rows that cannot be used are skipped and counted in
  /// `notes`. It throws `InputError` if the file cannot be read, or has no usable row.
  static ProductionLog read(std::string_view bytes, const std::string& path,
                            const SheetSettings& settings, std::string time_zone);
};

}  // namespace takt
