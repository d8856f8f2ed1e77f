#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "coordinator/projection/error_window.h"
#include "shop/calendar.h"
#include "shop/order.h"

namespace takt {

/// Turns an order's predicted completion into a date with an interval, using the quantiles of the
/// recent prediction errors. An error is measured in working time and divided by the order's
/// *scale*, which grows with its floor time and its slack. That makes the errors of short and long
/// orders comparable.
class Quoter {
 public:
  /// An order's predicted completion, `end`, and what is needed to scale its error.
  struct Basis {
    const Order* order = nullptr;
    /// The shifts that define working time for the order. They must outlive the quoter.
    const Calendar* shifts = nullptr;
    /// The current time, or the order's release if that is later. No quoted time is before it.
    Time from;
    Time end;
  };
  /// The errors, in scales, that are assumed for the three times of a promise until real errors are
  /// known.
  struct Prior {
    double earliest = 0;
    double median = 0;
    double latest = 0;
  };

  /// `name` is the prefix of the names of its learned parameters.
  Quoter(const std::string& name, Prior prior);

  Promise quote(const Basis& basis) const;
  /// The same as `quote`, but it remembers the promise until `close`.
  Promise promise(OrderNumber number, const Basis& basis);
  /// Learns from the error of the order's promise, if it gave one. Without a `completion`, the
  /// order was cancelled or scrapped, and is only forgotten.
  void close(OrderNumber number, std::optional<Time> completion);
  void forget_open_promises() { open_.clear(); }

  // These two save and restore the learned parameters. `list` appends them, and `recall` ignores a
  // parameter that is not its own.
  void list(std::vector<LearnedParameter>& learned_parameters) const;
  void recall(const LearnedParameter& parameter);

 private:
  struct OpenPromise {
    const Calendar* shifts = nullptr;
    Time end;
    double scale = 1;
    Promise promise;
  };

  std::string surplus_name_;
  Prior prior_;
  ErrorWindow errors_;
  /// How many more promises were kept than `Promise::kChance` requires. It may be negative.
  double surplus_ = 0;
  std::unordered_map<OrderNumber, OpenPromise> open_;
};

}  // namespace takt
