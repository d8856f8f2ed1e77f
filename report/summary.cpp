#include "report/summary.h"

#include <algorithm>
#include <limits>

namespace takt {
namespace {

void add_within_limit(Duration& sum, Duration more) {
  sum += std::min(more, Duration(std::numeric_limits<std::int64_t>::max()) - sum);
}

/// Divides by the time from the warm-up to the run's end. Returns 0 if that time is not positive.
double per_time_unit(double amount, const Summary& summary) {
  const Duration span = summary.end - summary.after_warm_up.from;
  return span > Duration() ? amount / (span / summary.after_warm_up.unit) : 0;
}

}  // namespace

std::optional<double> Summary::percent_on_time() const {
  return with_due_date > 0 ? std::optional(100 - percent_tardy) : std::nullopt;
}

double Summary::mean_wip() const {
  return per_time_unit(after_warm_up.time_in_shop, *this);
}

double Summary::mean_floor_wip() const {
  return per_time_unit(after_warm_up.time_on_floor, *this);
}

double Summary::throughput() const {
  return per_time_unit(static_cast<double>(after_warm_up.completed), *this);
}

MachineTimes Summary::machine_time() const {
  MachineTimes total;
  for (const MachineTimes& times : machines) {
    add_within_limit(total.working, times.working);
    add_within_limit(total.setup, times.setup);
    add_within_limit(total.down, times.down);
    add_within_limit(total.off_shift, times.off_shift);
    add_within_limit(total.idle, times.idle);
  }
  return total;
}

double Summary::utilisation() const {
  return utilisation_of(machine_time());
}

double utilisation_of(const MachineTimes& times) {
  const double busy = times.working.real() + times.setup.real();
  const double on_shift = busy + times.down.real() + times.idle.real();
  return on_shift > 0 ? busy / on_shift : 0;
}

}  // namespace takt
