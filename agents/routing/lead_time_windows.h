#pragma once

#include "agents/protocol/facts.h"
#include "agents/routing/downstream_map.h"

namespace takt::routing {

/// The minimum and the maximum time that a job would still take, in microseconds. They are the
/// times if every stage chose its quickest option, or its slowest.
struct LeadTimeWindow {
  double min_lead_time = 0;
  double max_lead_time = 0;

  double width() const { return max_lead_time - min_lead_time; }
  /// Moves both ends towards `sample`, by the fraction `rate`.
  void approach(const LeadTimeWindow& sample, double rate) {
    min_lead_time += rate * (sample.min_lead_time - min_lead_time);
    max_lead_time += rate * (sample.max_lead_time - max_lead_time);
  }
};

/// What `priced` routing has learned from the `Feedback` of downstream stages. For each downstream
/// path, it keeps the delays: the part of the window that is not the job's own work.
class LeadTimeWindows {
 public:
  /// For a path with no feedback yet, it estimates the delays from the number of operations.
  LeadTimeWindow delays(DownstreamKey downstream) const {
    if (downstream.operations == 0) return {};
    const LeadTimeWindow* learned = delays_.find(downstream);
    return learned != nullptr
               ? *learned
               : LeadTimeWindow{per_operation_.min_lead_time * downstream.operations,
                                per_operation_.max_lead_time * downstream.operations};
  }
  /// The whole window for a job that has `own` work left on its route. The assemblies above it
  /// count with their mean times.
  LeadTimeWindow ahead(const Part& part, const WorkBounds& own, DownstreamKey downstream) const {
    const LeadTimeWindow delay = delays(downstream);
    const double min_lead_time = (own.least + part.after.time).real() + delay.min_lead_time;
    return {min_lead_time,
            std::max(min_lead_time, (own.most + part.after.time).real() + delay.max_lead_time)};
  }

  void on_feedback(const Feedback& feedback) {
    if (feedback.operations == 0) return;
    const LeadTimeWindow sample{feedback.delay.real(), feedback.max_delay.real()};
    delays_.at({feedback.next, feedback.operations}, sample).approach(sample, kRate);
    per_operation_.approach(
        {sample.min_lead_time / feedback.operations, sample.max_lead_time / feedback.operations},
        kRate);
  }

  /// Appends the learned parameters. Their names are stored in journals, so they must not change.
  void list(std::vector<LearnedParameter>& learned_parameters) const {
    learned_parameters.push_back({"minimum delay per operation", per_operation_.min_lead_time});
    learned_parameters.push_back({"maximum delay per operation", per_operation_.max_lead_time});
    for (const auto& [downstream, delay] : delays_) {
      learned_parameters.push_back(
          {"hurried delay", delay.min_lead_time, {}, {}, downstream.next, downstream.operations});
      learned_parameters.push_back(
          {"dawdling delay", delay.max_lead_time, {}, {}, downstream.next, downstream.operations});
    }
  }
  /// It ignores a parameter that it does not know.
  void recall(const LearnedParameter& parameter) {
    if (parameter.name == "minimum delay per operation")
      per_operation_.min_lead_time = parameter.value;
    if (parameter.name == "maximum delay per operation")
      per_operation_.max_lead_time = parameter.value;
    if (parameter.name == "hurried delay")
      delays_.at({parameter.stage, parameter.operations}).min_lead_time = parameter.value;
    if (parameter.name == "dawdling delay")
      delays_.at({parameter.stage, parameter.operations}).max_lead_time = parameter.value;
  }

 private:
  // It is high because the sender has already smoothed its share.
  static constexpr double kRate = 0.5;

  DownstreamMap<LeadTimeWindow> delays_;
  LeadTimeWindow per_operation_;  ///< The mean delays per operation, over all paths.
};

}  // namespace takt::routing
