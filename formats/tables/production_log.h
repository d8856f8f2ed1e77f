#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/tables/table.h"

namespace takt {

/// What a shop-floor system has recorded, tidied into orders and their operations.
struct ProductionLog {
  struct Operation {
    std::string activity;
    std::string machine;
    Interval span;
    Duration worked;
  };
  struct Order {
    std::string id;
    std::string product;
    std::int64_t quantity = 1;
    std::optional<Time> due;
    std::vector<Operation> operations;  ///< by start; never none

    Interval span() const;
  };

  std::string time_zone;
  std::vector<Order> orders;  ///< by first start; never none. Times count from 1970, in UTC
  std::vector<std::string> notes;

  /// It throws `InputError`.
  static ProductionLog read(std::string_view bytes, const std::string& path,
                            const SheetSettings& settings, std::string time_zone);
};

/// A scenario that replays the log's orders. What it assumes is added to the log's notes. Unless it
/// `keeps_machines`, any machine that has done an activity may do it again.
std::string scenario_of_log(ProductionLog& log, const std::string& name, bool keeps_machines);

}  // namespace takt
