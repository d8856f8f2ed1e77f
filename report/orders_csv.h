#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "shop/run_record.h"

namespace takt {

/// The word that outputs use for a status.
std::string_view name_of(OrderRecord::Status status);

/// The text of `orders.csv`. docs/outputs.md defines every column.
std::string orders_csv(const std::vector<OrderRecord>& orders, TimeUnit unit);

}  // namespace takt
