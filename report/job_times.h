#pragma once

#include <span>

#include "shop/product.h"
#include "shop/run_record.h"

namespace takt {

/// When a job left the pool, and when its last operation ended.
struct JobTimes {
  Time release;
  Time end;
};

/// Fills in the sums over jobs in the `record` of a completed order, whose arrival must be set.
/// `jobs` has an entry for each part of `product`.
void sum_up_jobs(const Product& product, std::span<const JobTimes> jobs, OrderRecord& record);

}  // namespace takt
