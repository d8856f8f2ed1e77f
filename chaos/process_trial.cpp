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

constexpr Duration kMeanGapBetweenBlows = kMillisecond * 100;
constexpr Duration kShortestAbsence = kMillisecond * 10;
constexpr Duration kLongestAbsence = kSecond * 3;
/// Once the faults have stopped, a shop that finishes no operation in this time, beside what its
/// calm run could account for, is stuck.
constexpr Duration kLongestStandstill = kSecond * 60;
constexpr std::size_t kCoordinatorProcess = 0;

class Standstill : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Kills and stops real processes. The blows follow from the seed; where they land in the agents'
/// work does not.
class ProcessFaultInjector {
 public:
  ProcessFaultInjector(const TrialOptions& options, Duration calm_run, TrialResult& result)
      : options_(&options),
        result_(&result),
        random_(Random(result.seed).of("saboteur")),
        patience_(kLongestStandstill + calm_run * 2) {}

  void operator()(const EmulationView& stage) {
    if (stage.status != nullptr) look(*stage.status, stage.link_now);
    count_work(stage);
    std::erase_if(stopped_, [&](const auto& entry) {
      if (stage.link_now < entry.second) return false;
      stage.agents->signal(entry.first, SIGCONT);
      return true;
    });
    for (auto& [agent, since] : restarting_) {
      if (stage.agents->is_alive(agent)) since = std::min(since, stage.link_now);
    }
    if (boots_.empty() || stage.link_now < next_blow_ || blows_ >= options_->kills) return;
    next_blow_ =
        stage.link_now + Distribution::exponential(kMeanGapBetweenBlows.real()).draw_time(random_);
    last_news_ = stage.link_now;
    strike(*stage.agents, stage.link_now);
  }

 private:
  void strike(AgentProcesses& agents, Time now) {
    const FaultSet& faults = options_->faults;
    const std::size_t agent = random_.chance(0.1)
                                  ? kCoordinatorProcess
                                  : random_.integer(0, static_cast<int>(agents.size()) - 1);
    const Time until = now + any_length(random_, kShortestAbsence, kLongestAbsence);
    const double draw = random_.fraction();
    if (draw < 0.02) {
      if (!faults.has(Fault::blackout)) return;
      ++result_->injected[Fault::blackout];
      blows_ += faults.has(Fault::crash) ? 0 : 1;
      for (std::size_t each = 0; each < agents.size(); ++each) kill(agents, each, now);
    } else if (draw < 0.2) {
      if (!faults.has(Fault::pause) || !agents.is_alive(agent) ||
          !stopped_.emplace(agent, until).second)
        return;
      agents.signal(agent, SIGSTOP);
      ++result_->injected[Fault::pause];
      blows_ += faults.has(Fault::crash) ? 0 : 1;
    } else if (faults.has(Fault::crash) && kill(agents, agent, random_.chance(0.2) ? until : now)) {
      ++result_->injected[Fault::crash];
      ++blows_;
    }
  }

  bool kill(AgentProcesses& agents, std::size_t agent, Time until) {
    if (!agents.kill(agent, until)) return false;
    stopped_.erase(agent);
    restarting_[agent] = kNever;
    result_->coordinator_crashes += agent == kCoordinatorProcess ? 1 : 0;
    return true;
  }

  /// An agent has recovered when the coordinator has heard from a later start of it.
  void look(const ShopStatus& status, Time now) {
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

  void count_work(const EmulationView& stage) {
    const std::int64_t ended = std::ssize(stage.floor->attempts());
    const std::int64_t news = ended - std::exchange(ended_, ended);
    if (!stage.agents->is_alive(kCoordinatorProcess) || stopped_.contains(kCoordinatorProcess))
      result_->without_coordinator += news;
    if (news > 0 || last_news_ == kNever) last_news_ = stage.link_now;
    if (stage.link_now - last_news_ > patience_)
      throw Standstill("promise 3: the shop stands still, long after the last fault");
  }

  const TrialOptions* options_;
  TrialResult* result_;
  Random random_;
  Duration patience_;
  int blows_ = 0;  ///< kills; or, where there are none, whatever there is
  Time next_blow_;
  Time last_news_ = kNever;
  std::int64_t ended_ = 0;
  std::map<std::size_t, Time> stopped_;     ///< until when
  std::map<std::size_t, Time> restarting_;  ///< since when; `kNever` while it is dead
  std::vector<std::uint64_t> boots_;
};

}  // namespace

TrialResult try_with_processes(const Scenario& scenario, const TrialOptions& options) {
  TrialResult result{.seed = scenario.seed, .fault_free = simulate(scenario).summary};
  // Not every blow is a kill, and the work should outlast them all.
  const Duration span = span_of(scenario, result.fault_free);
  result.speed =
      options.speed.value_or(std::max(span / (kMeanGapBetweenBlows * options.kills * 2), 1e-3));
  ProcessFaultInjector saboteur(
      options, Duration::nearest(std::min(span.real() / result.speed, kLongestTime.real())),
      result);
  try {
    EmulationResult live = emulate(scenario, {.speed = result.speed,
                                              .program = options.program,
                                              .quiet = true,
                                              .on_tick = std::ref(saboteur)});
    if (live.interrupted) throw std::runtime_error("the run was interrupted");
    result.breaches = std::move(live.breaches);
    result.with_faults = std::move(live.run.summary);
    for (const Violation& violation : check_schedule(scenario, live.run.record.schedule)) {
      result.breaches.push_back("promise 2: " + violation.text);
    }
  } catch (const Standstill& standstill) {
    result.breaches.emplace_back(standstill.what());
  }
  return result;
}

}  // namespace takt
