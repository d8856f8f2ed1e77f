#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "shop/product.h"
#include "shop/terms.h"
#include "shop/time.h"

namespace takt {

/// When an order is expected to be complete, as said on accepting it.
struct Promise {
  static constexpr double kChance = 0.8;  ///< that it ends from `earliest` to `latest`

  Time date;
  Time earliest;
  Time latest;
  bool is_estimate = false;  ///< the shop is projected, but no projection came in time for it

  bool is_kept_by(Time completion) const { return earliest <= completion && completion <= latest; }
};

struct Order {
  std::string id;
  std::shared_ptr<const Product> product;
  Time arrival;
  Time due = kNever;
  Terms terms;
  Time cancel_at = kNever;  ///< when the customer will cancel; no agent is told beforehand

  /// Replaces `product` with one whose times are drawn and multiplied by `quantity`. The draws
  /// depend on the seed and the id alone. Call it once. It throws `InputError` if the work passes
  /// `kLongestTime`.
  void draw_times(std::uint64_t seed);
};

/// Stands for one part of one order in random draws. It is the same in every process and run.
std::uint64_t job_key(const std::string& order_id, PartIndex part);

}  // namespace takt
