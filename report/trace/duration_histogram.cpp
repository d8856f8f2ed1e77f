#include "report/trace/duration_histogram.h"

#include <algorithm>
#include <array>

#include "shop/check.h"

namespace takt {
namespace {

constexpr std::array kBinEnds{Duration(),
                              Duration(10),
                              Duration(30),
                              Duration(100),
                              Duration(300),
                              kMillisecond,
                              kMillisecond * 3,
                              kMillisecond * 10,
                              kMillisecond * 30,
                              kMillisecond * 100,
                              kMillisecond * 300,
                              kSecond,
                              kSecond * 3,
                              kSecond * 10,
                              kSecond * 30,
                              kMinute,
                              kMinute * 3,
                              kMinute * 10,
                              kMinute * 30,
                              kHour,
                              kHour * 3,
                              kHour * 10,
                              kDay,
                              kDay * 3,
                              kDay * 10};

Duration to_three_digits(Duration length) {
  std::int64_t step = 1;
  while (length.micros() / step >= 1000) step *= 10;
  return Duration((length.micros() + step / 2) / step * step);
}

Json seconds_json(Duration length) {
  return Json::duration(length, TimeUnit::second);
}

}  // namespace

void DurationHistogram::add(Duration length) {
  length = std::max(length, Duration());
  shortest_ = count_ == 0 ? length : std::min(shortest_, length);
  longest_ = std::max(longest_, length);
  ++counts_[to_three_digits(length)];
  ++count_;
}

Duration DurationHistogram::percentile(int percent) const {
  TAKT_CHECK(count_ > 0, "a percentile needs a length");
  std::int64_t covered = 0;
  for (const auto& [length, count] : counts_) {
    covered += count;
    if (covered * 100 >= count_ * percent) return std::clamp(length, shortest_, longest_);
  }
  return longest_;
}

Json DurationHistogram::json() const {
  if (count_ == 0) return {};
  return Json::object({{"count", count_},
                       {"median", seconds_json(percentile(50))},
                       {"p95", seconds_json(percentile(95))},
                       {"p99", seconds_json(percentile(99))},
                       {"longest", seconds_json(longest_)}});
}

Json DurationHistogram::bins_json() const {
  std::map<std::size_t, std::int64_t> bins;
  for (const auto& [length, count] : counts_)
    bins[std::ranges::lower_bound(kBinEnds, length) - kBinEnds.begin()] += count;
  if (const auto first = bins.upper_bound(0); first != bins.end()) {
    for (std::size_t bin = first->first; bin < bins.rbegin()->first; ++bin) bins.try_emplace(bin);
  }
  return Json::array(bins, [&](const auto& entry) {
    const auto [bin, count] = entry;
    return Json::object({{"from", seconds_json(kBinEnds.at(bin > 0 ? bin - 1 : 0))},
                         {"to", seconds_json(bin < kBinEnds.size() ? kBinEnds.at(bin) : longest_)},
                         {"count", count}});
  });
}

}  // namespace takt
