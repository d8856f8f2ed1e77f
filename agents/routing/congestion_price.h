#pragma once

#include <algorithm>

#include "agents/routing/routing_rule.h"

namespace takt::routing {

/// The price of machine time for one routing decision: the time that other jobs lose when this job
/// uses a machine. Prices are in microseconds.
class CongestionPrice {
 public:
  /// There must be at least one option, and each must have a forecast.
  explicit CongestionPrice(std::span<const Option> options) {
    for (const Option& option : options) {
      busy_share_ += option.forecast->busy_share;
      backlog_ += option.backlog.real();
    }
    busy_share_ /= static_cast<double>(options.size());
    backlog_ /= static_cast<double>(options.size());
    rate_ = rate_at(busy_share_);
  }

  /// The price of the job's setup and processing on the option's machine.
  double price(const Option& option) const {
    const double share = kOwnShare * option.forecast->busy_share + (1 - kOwnShare) * busy_share_;
    return rate_at(share) * (option.time + option.forecast->setup).real();
  }
  /// The price of work on other machines, which are assumed to be as busy as these on average.
  double price(Duration work) const { return rate_ * work.real(); }
  /// The mean backlog of the options, in microseconds.
  double backlog() const { return backlog_; }

 private:
  static constexpr double kOwnShare = 0.6;
  static constexpr double kMaxBusyShare = 0.9;

  /// The price per unit of time. It grows with the load, as the length of a queue does.
  static double rate_at(double busy_share) {
    const double share = std::min(busy_share, kMaxBusyShare);
    return 4 * share * share / (1 - share);
  }

  double busy_share_ = 0;
  double backlog_ = 0;
  double rate_ = 0;
};

}  // namespace takt::routing
