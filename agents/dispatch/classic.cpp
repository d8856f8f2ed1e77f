#include <algorithm>

#include "agents/dispatch/priority_rule.h"
#include "agents/dispatch/rules.h"

namespace takt::dispatch {
namespace {

class Fifo : public DispatchRule {
 public:
  std::size_t pick(std::span<const Ticket> /*queue*/, Time /*now*/) override { return 0; }

  void list_ahead(const Ticket& /*newcomer*/, std::span<const Ticket> queue, Time /*now*/,
                  std::vector<Ranked>& ahead) override {
    for (std::uint32_t position = 0; position < queue.size(); ++position)
      ahead.push_back({0, position});
  }

  std::optional<double> priority(const Ticket& /*job*/, Time /*now*/) override { return 0; }
  bool has_fixed_order() const override { return true; }
  bool is_fifo() const override { return true; }
};

Duration slack(const Ticket& job, Time now) {
  return job.due - now - job.work_left;
}

/// A job with no work left counts as having a microsecond, so that the ratio is a number.
double over_work_left(Duration time, const Ticket& job) {
  return time / std::max(job.work_left, Duration(1));
}

double as_priority(Time time) {
  return time.since_zero().real();
}

}  // namespace

Rule fifo(ParameterReader& /*parameters*/) {
  return std::make_unique<Fifo>();
}

Rule mst(ParameterReader& /*parameters*/) {
  return by_priority([](const Ticket& job, Time now) { return slack(job, now).real(); });
}

Rule srpt(ParameterReader& /*parameters*/) {
  return by_priority(
      [](const Ticket& job, Time now) { return over_work_left(slack(job, now), job); });
}

Rule edd(ParameterReader& /*parameters*/) {
  return by_fixed_priority([](const Ticket& job) { return as_priority(job.due); });
}

Rule mdd(ParameterReader& /*parameters*/) {
  return by_priority([](const Ticket& job, Time now) {
    return as_priority(std::max(job.due, now + job.work_left));
  });
}

Rule cr(ParameterReader& /*parameters*/) {
  return by_priority(
      [](const Ticket& job, Time now) { return over_work_left(job.due - now, job); });
}

Rule crspt(ParameterReader& /*parameters*/) {
  return by_priority([](const Ticket& job, Time now) {
    return job.mean_time.real() * std::max(1.0, over_work_left(job.due - now, job));
  });
}

Rule pst(ParameterReader& parameters) {
  return by_fixed_priority([allowance = read_operation_allowance(parameters)](const Ticket& job) {
    return as_priority(job.planned_start(allowance));
  });
}

/// The priority is the later of the operation's due date and its earliest end (Baker and Kanet
/// 1983). The order's allowance is shared among its operations in proportion to their work. If
/// `beta` is given, each later operation gets that much time instead.
Rule modd(ParameterReader& parameters) {
  const bool is_fixed = parameters.find("beta") != nullptr;
  const Duration each = read_operation_allowance(parameters);
  return by_priority([is_fixed, each](const Ticket& job, Time now) {
    const double share_left =
        (job.work_left - job.mean_time) / std::max(job.total_work, Duration(1));
    const Duration kept = is_fixed ? each * (job.operations_left - 1)
                                   : (job.due - job.arrival).scaled(std::min(share_left, 1.0));
    return as_priority(std::max(job.due - kept, now + job.mean_time));
  });
}

Rule spt(ParameterReader& /*parameters*/) {
  return by_fixed_priority([](const Ticket& job) { return job.mean_time.real(); });
}

Rule lwkr(ParameterReader& /*parameters*/) {
  return by_fixed_priority([](const Ticket& job) { return job.work_left.real(); });
}

}  // namespace takt::dispatch
