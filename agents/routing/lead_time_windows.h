#pragma once

#include "agents/protocol/facts.h"
#include "agents/routing/downstream_map.h"

namespace takt::routing {

/// The time that a job would still take if it hurried, and if it dawdled, in microseconds.
struct Window {
  double hurried = 0;
  double dawdling = 0;

  double width() const { return dawdling - hurried; }
  void approach(const Window& news, double rate) {
    hurried += rate * (news.hurried - hurried);
    dawdling += rate * (news.dawdling - dawdling);
  }
};

/// What the stages ahead have fed back: the part of each window that is not the job's own work.
class Windows {
 public:
  Window delays(WayOn way) const {
    if (way.operations == 0) return {};
    const Window* learned = delays_.find(way);
    return learned != nullptr
               ? *learned
               : Window{each_.hurried * way.operations, each_.dawdling * way.operations};
  }
  /// For a job with `own` work left. The parts above it count by their mean times.
  Window ahead(const Part& part, const Reach& own, WayOn way) const {
    const Window delay = delays(way);
    const double hurried = (own.least + part.after.time).real() + delay.hurried;
    return {hurried, std::max(hurried, (own.most + part.after.time).real() + delay.dawdling)};
  }

  void hear(const Feedback& feedback) {
    if (feedback.operations == 0) return;
    const Window news{feedback.delay.real(), feedback.dawdle.real()};
    delays_.at({feedback.next, feedback.operations}, news).approach(news, kRate);
    each_.approach({news.hurried / feedback.operations, news.dawdling / feedback.operations},
                   kRate);
  }

  void list(std::vector<Lesson>& lessons) const {
    for (const auto& [way, delay] : delays_) {
      lessons.push_back({"hurried delay", delay.hurried, {}, {}, way.next, way.operations});
      lessons.push_back({"dawdling delay", delay.dawdling, {}, {}, way.next, way.operations});
    }
  }
  void recall(const Lesson& lesson) {
    if (lesson.name == "hurried delay")
      delays_.at({lesson.stage, lesson.operations}).hurried = lesson.value;
    if (lesson.name == "dawdling delay")
      delays_.at({lesson.stage, lesson.operations}).dawdling = lesson.value;
  }

 private:
  static constexpr double kRate = 0.5;  // the sender has smoothed its own share

  ByWayOn<Window> delays_;
  Window each_;  ///< an operation, for a way that no job has yet taken
};

}  // namespace takt::routing
