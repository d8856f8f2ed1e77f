#pragma once

#include "agents/protocol/facts.h"
#include "agents/routing/downstream_map.h"

namespace takt::routing {

/// The time that a job would still take if it hurried, and if it dawdled, in microseconds.
struct LeadTimeWindow {
  double min_lead_time = 0;
  double max_lead_time = 0;

  double width() const { return max_lead_time - min_lead_time; }
  void approach(const LeadTimeWindow& news, double rate) {
    min_lead_time += rate * (news.min_lead_time - min_lead_time);
    max_lead_time += rate * (news.max_lead_time - max_lead_time);
  }
};

/// What the stages ahead have fed back: the part of each window that is not the job's own work.
class LeadTimeWindows {
 public:
  LeadTimeWindow delays(DownstreamKey way) const {
    if (way.operations == 0) return {};
    const LeadTimeWindow* learned = delays_.find(way);
    return learned != nullptr ? *learned
                              : LeadTimeWindow{each_.min_lead_time * way.operations,
                                               each_.max_lead_time * way.operations};
  }
  /// For a job with `own` work left. The parts above it count by their mean times.
  LeadTimeWindow ahead(const Part& part, const WorkRange& own, DownstreamKey way) const {
    const LeadTimeWindow delay = delays(way);
    const double min_lead_time = (own.least + part.after.time).real() + delay.min_lead_time;
    return {min_lead_time,
            std::max(min_lead_time, (own.most + part.after.time).real() + delay.max_lead_time)};
  }

  void on_feedback(const Feedback& feedback) {
    if (feedback.operations == 0) return;
    const LeadTimeWindow news{feedback.delay.real(), feedback.max_delay.real()};
    delays_.at({feedback.next, feedback.operations}, news).approach(news, kRate);
    each_.approach(
        {news.min_lead_time / feedback.operations, news.max_lead_time / feedback.operations},
        kRate);
  }

  void list(std::vector<LearnedParameter>& learned_parameters) const {
    for (const auto& [way, delay] : delays_) {
      learned_parameters.push_back(
          {"hurried delay", delay.min_lead_time, {}, {}, way.next, way.operations});
      learned_parameters.push_back(
          {"dawdling delay", delay.max_lead_time, {}, {}, way.next, way.operations});
    }
  }
  void recall(const LearnedParameter& parameter) {
    if (parameter.name == "hurried delay")
      delays_.at({parameter.stage, parameter.operations}).min_lead_time = parameter.value;
    if (parameter.name == "dawdling delay")
      delays_.at({parameter.stage, parameter.operations}).max_lead_time = parameter.value;
  }

 private:
  static constexpr double kRate = 0.5;  // the sender has smoothed its own share

  DownstreamMap<LeadTimeWindow> delays_;
  LeadTimeWindow each_;  ///< an operation, for a way that no job has yet taken
};

}  // namespace takt::routing
