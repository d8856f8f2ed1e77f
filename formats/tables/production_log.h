#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/tables/table.h"

// Imports a production log, such as an export from an MES, and turns it into a scenario.
namespace takt {

/// What a shop-floor system has recorded, grouped into orders and their operations. All times count
/// from 1970-01-01 00:00 in UTC, or on the log's own clock if there is no time zone.
struct ProductionLog {
  /// One or more consecutive rows of an order, with the same activity and machine.
  struct Operation {
    std::string activity;
    std::string machine;
    /// From the start of its first row to the latest end of a row.
    Interval span;
    /// The time that its rows cover, without the gaps between them.
    Duration worked;
  };
  struct Order {
    std::string id;
    std::string product;
    std::int64_t quantity = 1;
    std::optional<Time> due;
    /// Sorted by start. It is never empty.
    std::vector<Operation> operations;

    /// From the first start to the last end of its operations.
    Interval span() const;
  };

  std::string time_zone;
  /// Sorted by their first start. It is never empty.
  std::vector<Order> orders;
  /// What was assumed or skipped, as sentences to show to the user.
  std::vector<std::string> notes;

  /// Reads a CSV file or a workbook. `time_zone` applies to times that have no offset from UTC, and
  /// may be empty. Rows that cannot be used are skipped and counted in `notes`. It throws
  /// `InputError` if the file cannot be read, or has no usable row.
  static ProductionLog read(std::string_view bytes, const std::string& path,
                            const SheetSettings& settings, std::string time_zone);
};

}  // namespace takt
