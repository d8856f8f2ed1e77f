#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "shop/product.h"
#include "shop/terms.h"
#include "shop/time.h"

// A customer's order, and the completion date that is quoted for it.
namespace takt {

/// The completion date that is quoted when an order is accepted, with its prediction interval.
struct Promise {
  /// The intended probability that the order is completed between `earliest` and `latest`.
  static constexpr double kChance = 0.8;

  Time date;
  Time earliest;
  Time latest;
  /// True if the shop uses projections, but none was ready in time for this order.
  bool is_estimate = false;

  /// Whether `completion` is within the interval.
  bool interval_contains(Time completion) const {
    return earliest <= completion && completion <= latest;
  }
};

/// An operation that is running when its order is entered.
struct RunningOperation {
  std::string operation;  ///< Its name after its part's path, as "casing/drill".
  MachineId machine;
  Duration left;  ///< The planned time that remains of it, with any setup.
};

/// A request for a quantity of one product. Copies share the product, which never changes.
struct Order {
  std::string id;
  std::shared_ptr<const Product> product;
  Time arrival;
  /// `kNever` if the order has no due date.
  Time due = kNever;
  Terms terms;
  /// When the simulated customer will cancel the order. No agent knows this in advance.
  Time cancel_at = kNever;
  /// The work in progress with which the order is entered. Naming an operation in either list
  /// implies that all those before it are done.
  std::vector<std::string> done;
  std::vector<RunningOperation> running;
  /// If set, the order leaves the pool at this time, whatever the release rule says.
  std::optional<Time> release;

  /// When the order leaves the pool, if the release rule has no say. Work in progress is already on
  /// the floor.
  std::optional<Time> fixed_release() const {
    return release || (done.empty() && running.empty()) ? release : arrival;
  }

  /// Replaces `product` with a copy whose times are drawn and multiplied by the quantity. The draws
  /// depend only on the seed and the order's id. Call it only once, because a second call would
  /// multiply again. It throws `InputError` if the total work exceeds `kLongestTime`.
  void draw_times(std::uint64_t seed);
};

/// Identifies one job in random draws. The key is the same in every process and every run.
std::uint64_t job_key(const std::string& order_id, PartIndex part);

}  // namespace takt
