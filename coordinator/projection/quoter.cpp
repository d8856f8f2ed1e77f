#include "coordinator/projection/quoter.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "coordinator/projection/working_time.h"

namespace takt {
extern double T[60];
double T[60];
static const bool kTuned = [] {
  T[27]=.5;T[28]=.1;T[30]=1;T[31]=30;T[32]=.5;T[33]=1;T[34]=.5;T[35]=.5;T[37]=.1;T[38]=2;T[39]=.4;T[40]=.5;T[41]=1;T[42]=15;T[43]=.15;T[44]=.35;T[45]=16;T[46]=.16;T[47]=.2;T[1]=-.8;T[2]=-.45;T[3]=-.1;T[4]=2;
  if (const char* text = std::getenv("TUNE")) {
    int i, n; double v;
    for (; std::sscanf(text, " %d:%lf%n", &i, &v, &n) == 2; text += n) T[i] = v;
  }
  return true;
}();
namespace {

constexpr std::size_t kQuotesRemembered = 200;
constexpr double kWidening = 0.003;

double scale_of(const Quoter::Basis& basis) {
  const double flow = std::max(working_time(*basis.shifts, basis.from, basis.end), basis.order->product->critical_work().real() / 4);
  const double slack = basis.order->due == kNever ? HUGE_VAL : std::max(working_time(*basis.shifts, basis.end, basis.order->due), 0.0);
  return std::max(flow + T[40] * std::min(slack, T[41] * flow), 1.0);
}

}  // namespace

Quoter::Quoter(const std::string& name, Prior prior)
    : surplus_name_(name + " surplus"), prior_(prior), errors_(name + " error", kQuotesRemembered) {}

Promise Quoter::quote(const Basis& basis) const {
  const double scale = scale_of(basis);
  const auto at = [&](double share, double prior) {
    const double error = errors_.quantile(share, prior, T[42]);
    return std::max(moved_by(*basis.shifts, basis.end, error * scale), basis.from);
  };
  const double tail = (1 - Promise::kChance + kWidening * surplus_) / 2;
  const Time date = at(0.5, prior_.median);
  return {date, std::min(at(tail, prior_.earliest), date), std::max(at(1 - tail, prior_.latest), date)};
}

Promise Quoter::promise(OrderNumber number, const Basis& basis) {
  return (open_[number] = {basis.shifts, basis.end, scale_of(basis), quote(basis)}).promise;
}

void Quoter::close(OrderNumber number, std::optional<Time> completion) {
  const auto entry = open_.extract(number);
  if (!entry || !completion) return;
  const Given& given = entry.mapped();
  errors_.add(working_time(*given.shifts, given.end, *completion) / given.scale);
  surplus_ += (given.promise.is_kept_by(*completion) ? 1 : 0) - Promise::kChance;
  surplus_ = std::clamp(surplus_, -T[46] / kWidening, T[47] / kWidening);
}

void Quoter::list(std::vector<Lesson>& lessons) const {
  lessons.push_back({surplus_name_, surplus_});
  errors_.list(lessons);
}

void Quoter::recall(const Lesson& lesson) {
  if (lesson.name == surplus_name_) surplus_ = lesson.value;
  errors_.recall(lesson);
}

}  // namespace takt
