#include "sim/run_guard.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "shop/text.h"

namespace takt {
namespace {

/// This much is simulated at each end of a skip, so that the agents' view of the machines is as if
/// there had been none.
constexpr Duration kMarginOfSkip = kDay * 365;
constexpr Duration kShortestSkip = kMarginOfSkip * 10;
constexpr std::int64_t kInstantsPerStretch = 250'000;
/// One stretch can mislead, as when a machine is off shift for most of it.
constexpr int kHopelessStretches = 4;

bool is_not_of_a_controller(const Alarm* alarm) {
  return alarm == nullptr || alarm->owner.role() != Address::Role::controller;
}

/// Whether it could be an arrival or a release.
bool may_bring_work(const Alarm* alarm) {
  return alarm != nullptr && is_not_of_a_controller(alarm) && !alarm->wake.is_in_link_time();
}

}  // namespace

void RunGuard::check(std::int64_t instants) {
  const RunRecorder& recorder = *run_.recorder;
  if (run_.keeps_rows && recorder.operations() > kMaxRecordedOperations) {
    throw InputError({}, fmt::format("the schedule has over {} rows, which is too many to keep; "
                                     "simulate fewer orders, or ask only for the summary",
                                     kMaxRecordedOperations));
  }
  const std::int64_t progress =
      recorder.operations() + recorder.open_orders() + recorder.closed_orders();
  const std::int64_t gained = progress - std::exchange(progress_, progress);
  credit_ = std::min(credit_ + gained * kInstantsPerProgress, kMaxIdleInstants) - instants;
  if (gained > 0) {
    next_skip_ = run_.scheduler->now() + kMarginOfSkip;
    stretch_instants_ = hopeless_stretches_ = 0;
    work_left_.clear();
    return;
  }
  if (run_.scheduler->now() >= std::max(next_skip_, Time(kMarginOfSkip))) skip_idle_time();
  stretch_instants_ += instants;
  if (stretch_instants_ >= kInstantsPerStretch)
    hopeless_stretches_ = is_hopeless() ? hopeless_stretches_ + 1 : 0;
  if (credit_ < 0 || hopeless_stretches_ == kHopelessStretches) throw refusal();
}

void RunGuard::skip_idle_time() {
  const Time now = run_.scheduler->now();
  next_skip_ = now + kMarginOfSkip;
  // Each message draws its loss and its jitter, so to leave messages out would change later ones.
  const LinkQuality network = run_.scenario->network.worst();
  if (network.loss > 0 || network.jitter > Duration()) return;
  const Time end = std::min({run_.scheduler->next_time_of(is_not_of_a_controller),
                             run_.scenario->until, Time(kLongestTime)}) -
                   kMarginOfSkip;
  if (end - now < kShortestSkip || run_.recorder->has_released_orders()) return;
  for (SimulatedMachine& machine : *run_.machines) machine.skip_until(end);
  next_skip_ = end + kMarginOfSkip;
}

bool RunGuard::is_hopeless() {
  const Time now = run_.scheduler->now();
  const Duration passed = now - std::exchange(stretch_start_, now);
  const auto instants = static_cast<double>(std::exchange(stretch_instants_, 0));
  const std::vector<Duration> before = std::exchange(work_left_, {});
  for (const SimulatedMachine& machine : *run_.machines) work_left_.push_back(machine.work_left());
  if (before.empty()) return false;

  double stretches = 0;
  const Time next_work = run_.scheduler->next_time_of(may_bring_work);
  if (next_work != kNever && !run_.recorder->has_released_orders())
    stretches = (next_work - now) / passed;
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (work_left_[i] < before[i])
      stretches = std::max(stretches, work_left_[i] / (before[i] - work_left_[i]));
  }
  if (run_.scenario->until != kNever)
    stretches = std::min(stretches, (run_.scenario->until - now) / passed);
  return stretches * instants > static_cast<double>(credit_);
}

InputError RunGuard::refusal() const {
  const Scenario& scenario = *run_.scenario;
  std::string remedy = "shorten the wait, or set 'until'";
  double shortest_uptime = HUGE_VAL;
  for (std::size_t i = 0; i < scenario.plant.machines.size(); ++i) {
    const std::optional<Failures>& failures = scenario.plant.machines[i].failures;
    if (!failures || failures->uptime.mean() >= shortest_uptime) continue;
    shortest_uptime = failures->uptime.mean();
    remedy = fmt::format("give machine {} a longer 'uptime', shorten the wait, or set 'until'",
                         quote(scenario.names.machines[MachineId(i)]));
  }
  if (std::ranges::count(scenario.policy.release.parameters, "period", &Parameter::key) > 0)
    remedy = "give the release rule a longer 'period', " + remedy;
  if (scenario.network.worst().loss > 0) remedy = "remove the network's 'loss', " + remedy;
  return {{},
          fmt::format("at time {}, the run needs over {} events, such as breakdowns, changes of "
                      "shift or repeated messages, in which hardly any work is finished; {}",
                      format_time(run_.scheduler->now(), scenario.unit), kMaxIdleInstants, remedy)};
}

}  // namespace takt
