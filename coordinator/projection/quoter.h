#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "coordinator/projection/error_window.h"
#include "shop/calendar.h"
#include "shop/order.h"

namespace takt {

/// Turns the end that was worked out for an order into a date and an interval, by how such ends
/// have erred of late. Errors are counted in working time, and over a scale that each order has.
class Quoter {
 public:
  /// What is known of an order when its end is worked out.
  struct Basis {
    const Order* order = nullptr;
    const Calendar* shifts = nullptr;  ///< it must outlive the quoter
    Time from;                         ///< now, or its release if that is later
    Time end;
  };
  /// The errors that are expected before any has been seen, in scales.
  struct Prior {
    double earliest = 0;
    double median = 0;
    double latest = 0;
  };

  /// `name` starts those of its lessons.
  Quoter(const std::string& name, Prior prior);

  Promise quote(const Basis& basis) const;
  /// The same, and it will learn from how the order ends.
  Promise promise(OrderNumber number, const Basis& basis);
  /// With no completion, the order was given up.
  void close(OrderNumber number, std::optional<Time> completion);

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
  double surplus_ = 0;  ///< of promises kept, over those that should have been
  std::unordered_map<OrderNumber, OpenPromise> open_;
};

}  // namespace takt
