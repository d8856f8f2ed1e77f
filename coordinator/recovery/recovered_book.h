#pragma once

#include <cstdint>
#include <map>
#include <set>

#include "coordinator/order_book.h"
#include "coordinator/recovery/floor_survey.h"

namespace takt {

/// The orders that are not archived, as a recovery finds them. If the coordinator's journal is
/// faulty, any of its facts may be missing or old, and the floor has the last word.
struct RecoveredBook {
  std::map<OrderNumber, BookedOrder> orders;
  ArchiveTotals totals;
  /// The orders that were found on the floor alone, and those of them that had to be cancelled.
  std::set<OrderNumber> rebuilt;
  std::set<OrderNumber> abandoned;
  OrderNumber next_number = 0;
};

/// `facts` are the coordinator's, and `seed` is the shop's.
RecoveredBook recover_book(const std::vector<Fact>& facts, const FloorSurvey& survey,
                           const Directory& directory, std::uint64_t seed, const Turn& turn);

}  // namespace takt
