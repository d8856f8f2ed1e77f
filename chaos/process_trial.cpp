#include <algorithm>
#include <csignal>
#include <map>
#include <stdexcept>
#include <utility>

#include "chaos/timeline.h"
#include "chaos/trial.h"
#include "launch/emulation/emulation.h"
#include "shop/checker/checker.h"

namespace takt {
namespace {

constexpr Duration kMeanGapBetweenFaults = kMillisecond * 100;
constexpr Duration kShortestDowntime = kMillisecond * 10;
constexpr Duration kLongestDowntime = kSecond * 3;
/// The shop is stuck if it finishes no operation for this long after the latest fault, plus twice
/// the length of its fault-free run.
constexpr Duration kLongestStall = kSecond * 60;
constexpr std::size_t kCoordinatorProcess = 0;

class StallError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Kills and pauses real processes. The seed determines the faults, but not the point in an agent's
/// work at which each one happens.
class ProcessFaultInjector {
 public:
  ProcessFaultInjector(const TrialOptions& options, Duration fault_free_length, TrialResult& result)
      : options_(&options),
        result_(&result),
        random_(Random(result.seed).of("saboteur")),
        stall_timeout_(kLongestStall + fault_free_length * 2) {}

  void operator()(const EmulationView& view) {
    if (view.status != nullptr) note_recoveries(*view.status, view.link_now);
    count_work(view);
    std::erase_if(stopped_, [&](const auto& entry) {
      if (view.link_now < entry.second) return false;
      view.agents->signal(entry.first, SIGCONT);
      return true;
    });
    for (auto& [agent, since] : restarting_) {
      if (view.agents->is_alive(agent)) since = std::min(since, view.link_now);
    }
    if (boots_.empty() || view.link_now < next_fault_ || counted_faults_ >= options_->kills) return;
    next_fault_ =
        view.link_now + Distribution::exponential(kMeanGapBetweenFaults.real()).draw_time(random_);
    last_activity_ = view.link_now;
    inject(*view.agents, view.link_now);
  }

 private:
  void inject(AgentProcesses& agents, Time now) {
    const FaultSet& faults = options_->faults;
    const std::size_t agent = random_.chance(0.1)
                                  ? kCoordinatorProcess
                                  : random_.integer(0, static_cast<int>(agents.size()) - 1);
    const Time until = now + draw_log_uniform(random_, kShortestDowntime, kLongestDowntime);
    const double draw = random_.fraction();
    if (draw < 0.02) {
      if (!faults.has(Fault::blackout)) return;
      ++result_->injected[Fault::blackout];
      counted_faults_ += faults.has(Fault::crash) ? 0 : 1;
      for (std::size_t each = 0; each < agents.size(); ++each) kill(agents, each, now);
    } else if (draw < 0.2) {
      if (!faults.has(Fault::pause) || !agents.is_alive(agent) ||
          !stopped_.emplace(agent, until).second)
        return;
      agents.signal(agent, SIGSTOP);
      ++result_->injected[Fault::pause];
      counted_faults_ += faults.has(Fault::crash) ? 0 : 1;
    } else if (faults.has(Fault::crash) && kill(agents, agent, random_.chance(0.2) ? until : now)) {
      ++result_->injected[Fault::crash];
      ++counted_faults_;
    }
  }

  bool kill(AgentProcesses& agents, std::size_t agent, Time until) {
    if (!agents.kill(agent, until)) return false;
    stopped_.erase(agent);
    restarting_[agent] = kNever;
    result_->coordinator_crashes += agent == kCoordinatorProcess ? 1 : 0;
    return true;
  }

  /// An agent has recovered when the coordinator reports a newer incarnation of it.
  void note_recoveries(const ShopStatus& status, Time now) {
    boots_.resize(status.agents.size());
    for (std::size_t agent = 0; agent < boots_.size(); ++agent) {
      if (status.agents[agent].boot <= boots_[agent]) continue;
      boots_[agent] = status.agents[agent].boot;
      const auto restart = restarting_.find(agent);
      if (restart == restarting_.end() || restart->second == kNever) continue;
      result_->recoveries.push_back(now - restart->second);
      restarting_.erase(restart);
    }
  }

  void count_work(const EmulationView& view) {
    const std::int64_t ended = std::ssize(view.machines->attempts());
    const std::int64_t newly_ended = ended - std::exchange(ended_, ended);
    if (!view.agents->is_alive(kCoordinatorProcess) || stopped_.contains(kCoordinatorProcess))
      result_->without_coordinator += newly_ended;
    if (newly_ended > 0 || last_activity_ == kNever) last_activity_ = view.link_now;
    if (view.link_now - last_activity_ > stall_timeout_)
      throw StallError("guarantee 3: the shop makes no progress, long after the last fault");
  }

  const TrialOptions* options_;
  TrialResult* result_;
  Random random_;
  Duration stall_timeout_;
  /// Counts towards `TrialOptions::kills`: the crashes, or every fault if crashes are not allowed.
  int counted_faults_ = 0;
  Time next_fault_;
  Time last_activity_ = kNever;
  std::int64_t ended_ = 0;
  /// When each paused agent resumes.
  std::map<std::size_t, Time> stopped_;
  /// When each killed agent was restarted, or `kNever` while it is still dead.
  std::map<std::size_t, Time> restarting_;
  std::vector<std::uint64_t> boots_;
};

}  // namespace

TrialResult run_trial_with_processes(const Scenario& scenario, const TrialOptions& options) {
  TrialResult result{.seed = scenario.seed, .fault_free = simulate(scenario).summary};
  // Not every fault is a kill, and the shop's work should last longer than the faults.
  const Duration span = fault_span(scenario, result.fault_free);
  result.speed =
      options.speed.value_or(std::max(span / (kMeanGapBetweenFaults * options.kills * 2), 1e-3));
  ProcessFaultInjector injector(
      options, Duration::nearest(std::min(span.real() / result.speed, kLongestTime.real())),
      result);
  try {
    EmulationResult live = emulate(scenario, {.speed = result.speed,
                                              .program = options.program,
                                              .quiet = true,
                                              .on_tick = std::ref(injector)});
    if (live.interrupted) throw std::runtime_error("the run was interrupted");
    result.violations = std::move(live.violations);
    result.with_faults = std::move(live.run.summary);
    for (const Violation& violation : check_schedule(scenario, live.run.record.schedule)) {
      result.violations.push_back("guarantee 2: " + violation.text);
    }
  } catch (const StallError& stall) {
    result.violations.emplace_back(stall.what());
  }
  return result;
}

}  // namespace takt
