#include <fmt/core.h>

#include <algorithm>

#include "chaos/campaign.h"
#include "formats/json.h"
#include "report/text_table.h"

namespace takt {
namespace {

constexpr std::size_t kMaxFailuresShown = 10;

struct JournalFigure {
  const char* key;
  const char* label;
  std::int64_t JournalCounts::* count;
};

constexpr auto kJournalFigures = std::to_array<JournalFigure>({
    {"recoveries", "recoveries of the whole shop", &JournalCounts::recoveries},
    {"rebuilt_jobs", "jobs rebuilt", &JournalCounts::rebuilt_jobs},
    {"doubted_jobs", "jobs put in doubt", &JournalCounts::doubted_jobs},
    {"rebuilt_orders", "orders rebuilt from their jobs", &JournalCounts::rebuilt_orders},
    {"abandoned_orders", "orders cancelled and named, as they could not be rebuilt",
     &JournalCounts::abandoned_orders},
    {"lost_open_orders", "open orders lost with the coordinator's journal, with a warning",
     &JournalCounts::lost_open_orders},
    {"lost_closed_orders", "closed orders lost with it, with a warning",
     &JournalCounts::lost_closed_orders},
});

/// The sums over a campaign's trials. The mean costs cover only the seeds with no violation.
struct Totals {
  explicit Totals(const CampaignResult& result) {
    for (const TrialResult& trial : result.trials) {
      for (std::size_t i = 0; i < kFaultKinds.size(); ++i)
        injected.counts.at(i) += trial.injected.counts.at(i);
      for (const JournalFigure& figure : kJournalFigures)
        journals.*figure.count += trial.journals.*figure.count;
      lost_writes += trial.lost_writes;
      failed_commits_stored += trial.failed_commits_stored;
      decisions += trial.decisions;
      coordinator_crashes += trial.coordinator_crashes;
      without_coordinator += trial.without_coordinator;
      orders += trial.with_faults.orders + trial.missing_orders;
      operations += trial.with_faults.operations;
      recoveries.insert(recoveries.end(), trial.recoveries.begin(), trial.recoveries.end());
      (trial.violations.empty() ? passed : failed).push_back(&trial);
      speeds.push_back(trial.speed);
    }
    std::ranges::sort(recoveries);
    std::ranges::sort(speeds);
  }

  double recovery_seconds(double share) const {
    return recoveries.empty() ? 0
                              : recoveries[static_cast<std::size_t>(
                                    share * static_cast<double>(recoveries.size() - 1))] /
                                    kSecond;
  }

  double mean(Summary TrialResult::* run, double Summary::* figure) const {
    double sum = 0;
    for (const TrialResult* trial : passed) sum += (trial->*run).*figure;
    return passed.empty() ? 0 : sum / static_cast<double>(passed.size());
  }

  FaultCounts injected;
  JournalCounts journals;
  std::int64_t lost_writes = 0;
  std::int64_t failed_commits_stored = 0;
  std::int64_t decisions = 0;
  std::int64_t coordinator_crashes = 0;
  std::int64_t without_coordinator = 0;
  std::int64_t orders = 0;
  std::int64_t operations = 0;
  std::vector<Duration> recoveries;
  std::vector<double> speeds;
  std::vector<const TrialResult*> passed;
  std::vector<const TrialResult*> failed;
};

struct Cost {
  const char* key;
  const char* label;
  double Summary::* figure;
};

constexpr auto kCosts =
    std::to_array<Cost>({{"mean_tardiness", "Mean tardiness", &Summary::mean_tardiness},
                         {"mean_et", "Mean miss of due date", &Summary::mean_et},
                         {"mean_flow_time", "Mean flow time", &Summary::mean_flow_time}});

std::string injected_text(const Totals& totals) {
  std::vector<std::vector<std::string>> rows;
  const auto add = [&](std::int64_t count, std::string_view what) {
    if (count > 0) rows.push_back({std::to_string(count), std::string(what)});
  };
  for (std::size_t i = 0; i < kFaultKinds.size(); ++i)
    add(totals.injected.counts.at(i), kFaultKinds.at(i).report_label);
  add(totals.coordinator_crashes, "crashes of the coordinator, among these");
  add(totals.lost_writes, "unsynced writes lost");
  add(totals.failed_commits_stored, "commits that were stored though they reported an error");
  add(totals.decisions, "jobs in doubt, decided by a simulated person");
  add(totals.without_coordinator, "operations finished while the coordinator was down");
  return rows.empty() ? "No fault was injected: the shop finished too soon.\n"
                      : "Injected\n" + text_table("><", rows);
}

std::string journals_text(const Totals& totals) {
  std::vector<std::vector<std::string>> rows;
  rows.reserve(kJournalFigures.size());
  for (const JournalFigure& figure : kJournalFigures)
    rows.push_back({std::to_string(totals.journals.*figure.count), figure.label});
  return "After faults of journals\n" + text_table("><", rows);
}

std::string cost_text(const CampaignResult& result, const Totals& totals) {
  std::vector<std::vector<std::string>> rows{{"", "No faults", "With faults"}};
  for (const Cost& cost : kCosts) {
    rows.push_back({cost.label,
                    fmt::format("{:.1f}", totals.mean(&TrialResult::fault_free, cost.figure)),
                    fmt::format("{:.1f}", totals.mean(&TrialResult::with_faults, cost.figure))});
  }
  return fmt::format(
      "Cost, in {}s. At the median speed, a fault of one second lasts {:.3g} of them\n{}",
      name_of(result.unit),
      totals.speeds[totals.speeds.size() / 2] * (kSecond / length_of(result.unit)),
      text_table("<>>", rows));
}

std::string verdict_text(const Totals& totals, const Campaign& campaign) {
  if (totals.failed.empty()) return "No guarantee was violated.\n";
  std::string text = fmt::format("A guarantee was violated in {} of {} seeds.\n",
                                 totals.failed.size(), totals.speeds.size());
  for (std::size_t i = 0; i < std::min(totals.failed.size(), kMaxFailuresShown); ++i) {
    const TrialResult& trial = *totals.failed[i];
    text += fmt::format("\n  seed {}, {}\n  replay: {}\n", trial.seed, trial.violations.front(),
                        replay_command(campaign, trial.seed));
  }
  return text;
}

}  // namespace

std::string campaign_text(const CampaignResult& result, const Campaign& campaign) {
  const Totals totals(result);
  std::string text = fmt::format(
      "{} seed{} from {}, {}: {} orders and {} operations in {:.1f} s\n\n{}\n",
      result.trials.size(), result.trials.size() == 1 ? "" : "s", result.trials.front().seed,
      result.processes ? "with real processes" : "in one process", totals.orders, totals.operations,
      result.wall_seconds, injected_text(totals));
  if (totals.journals.recoveries > 0) text += journals_text(totals) + "\n";
  if (!totals.recoveries.empty()) {
    text += fmt::format(
        "Recovery, {}\n  median {:.3f} s, 99th percentile {:.3f} s, longest {:.3f} s, of {}\n\n",
        result.processes ? "from an agent's restart until the coordinator reports it as running"
                         : "from a fault's end until the messages that it delayed have arrived",
        totals.recovery_seconds(0.5), totals.recovery_seconds(0.99), totals.recovery_seconds(1),
        totals.recoveries.size());
  }
  if (!totals.passed.empty()) text += cost_text(result, totals) + "\n";
  return text + verdict_text(totals, campaign);
}

std::string campaign_json(const CampaignResult& result, const Campaign& campaign) {
  const Totals totals(result);
  Json::Members injected;
  for (std::size_t i = 0; i < kFaultKinds.size(); ++i) {
    injected.emplace_back(kFaultKinds.at(i).name, totals.injected.counts.at(i));
  }
  Json::Members journals;
  for (const JournalFigure& figure : kJournalFigures)
    journals.emplace_back(figure.key, totals.journals.*figure.count);
  const auto costs = [&](Summary TrialResult::* run) {
    Json::Members members;
    for (const Cost& cost : kCosts) members.emplace_back(cost.key, totals.mean(run, cost.figure));
    return Json::object(members);
  };
  const auto failure = [&](const TrialResult* trial) {
    return Json::object({{"seed", trial->seed},
                         {"breaches", Json::array(trial->violations)},
                         {"replay", replay_command(campaign, trial->seed)}});
  };
  return Json::block({{"name", result.name},
                      {"time_unit", name_of(result.unit)},
                      {"seeds", result.trials.size()},
                      {"first_seed", result.trials.front().seed},
                      {"orders", totals.orders},
                      {"operations", totals.operations},
                      {"injected", Json::object(injected)},
                      {"coordinator_crashes", totals.coordinator_crashes},
                      {"lost_writes", totals.lost_writes},
                      {"failed_commits_stored", totals.failed_commits_stored},
                      {"decisions", totals.decisions},
                      {"journals", Json::object(journals)},
                      {"operations_without_coordinator", totals.without_coordinator},
                      {"recovery_seconds", Json::object({{"count", totals.recoveries.size()},
                                                         {"p50", totals.recovery_seconds(0.5)},
                                                         {"p99", totals.recovery_seconds(0.99)},
                                                         {"max", totals.recovery_seconds(1)}})},
                      {"median_speed", totals.speeds[totals.speeds.size() / 2]},
                      {"without_faults", costs(&TrialResult::fault_free)},
                      {"with_faults", costs(&TrialResult::with_faults)},
                      {"failures", Json::array(totals.failed, failure)},
                      {"wall_seconds", result.wall_seconds}})
      .document();
}

}  // namespace takt
