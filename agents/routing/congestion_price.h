#pragma once

#include <algorithm>

#include "agents/routing/routing_rule.h"

namespace takt::routing {

/// What machine time costs among one question's options, as time that other jobs lose by it.
class CongestionPrice {
 public:
  explicit CongestionPrice(std::span<const Option> options) {
    for (const Option& option : options) {
      busy_share_ += option.forecast->busy_share;
      backlog_ += option.backlog.real();
    }
    busy_share_ /= static_cast<double>(options.size());
    backlog_ /= static_cast<double>(options.size());
    rate_ = rate_at(busy_share_);
  }

  /// Of the job's time and setup on the option's machine.
  double price(const Option& option) const {
    const double share = kOwnShare * option.forecast->busy_share + (1 - kOwnShare) * busy_share_;
    return rate_at(share) * (option.time + option.forecast->setup).real();
  }
  /// Of work on machines that were not asked.
  double price(Duration work) const { return rate_ * work.real(); }
  /// A machine's, on average.
  double backlog() const { return backlog_; }

 private:
  static constexpr double kOwnShare = 0.6;
  static constexpr double kMaxBusyShare = 0.9;

  /// It grows as a queue does with its server's load.
  static double rate_at(double busy_share) {
    const double share = std::min(busy_share, kMaxBusyShare);
    return 4 * share * share / (1 - share);
  }

  double busy_share_ = 0;
  double backlog_ = 0;
  double rate_ = 0;
};

}  // namespace takt::routing
