#pragma once

#include <cstdint>
#include <map>

#include "formats/json.h"
#include "shop/time.h"

namespace takt {

/// The distribution of any number of lengths of time, in bounded memory. It rounds each length to
/// three significant digits, so a percentile is within 0.5%.
class DurationHistogram {
 public:
  /// A negative length counts as 0.
  void add(Duration length);

  std::int64_t count() const { return count_; }
  /// It is exact, and 0 if there are no lengths.
  Duration longest() const { return longest_; }
  /// The least length that `percent` of all do not exceed. There must be a length.
  Duration percentile(int percent) const;

  /// The count, with the median, the 95th and 99th percentiles and the longest, in seconds. It is
  /// null if there are no lengths.
  Json json() const;
  /// Counts between round lengths, for a chart: `{"from", "to", "count"}`, in seconds, where `to`
  /// is included. The first is for the length 0, if there is any.
  Json bins_json() const;

 private:
  std::map<Duration, std::int64_t> counts_;
  std::int64_t count_ = 0;
  Duration shortest_;
  Duration longest_;
};

}  // namespace takt
