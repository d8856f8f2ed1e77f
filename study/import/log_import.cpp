#include "study/import/log_import.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include "formats/scenario/load.h"
#include "formats/text_file.h"
#include "report/comparison.h"
#include "report/staged_files.h"
#include "study/import/fit_report.h"
#include "study/import/log_scenario.h"

namespace takt {
namespace {

/// The simulator's memory grows with the stages times the machines.
constexpr std::size_t kMaxStagesTimesMachines = 1'000'000;

void append_all(std::vector<std::string>& to, const std::vector<std::string>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

void doubt_estimated_starts(PlantModel& model) {
  const auto estimated = std::ranges::count_if(model.steps, [](const PlantModel::Step& step) {
    return !step.operation->is_start_recorded && !step.operation->stated_work;
  });
  if (estimated * 10 > std::ssize(model.steps))
    model.doubts.emplace_back("many starts are estimated, so the times of the work include waits");
}

/// The plant's own rules are unknown, so it tries a plain rule and the scenario's policy.
void replay(const ProductionLog& log, const PlantModel& model, Scenario scenario,
            ImportedLog& imported) {
  // A projection changes forecasts, but not the schedule.
  scenario.policy.projection = false;
  std::vector<ReplayFit> replays;
  replays.push_back(ReplayFit::measure(log, model, first_come_first_served(scenario),
                                       "first come, first served"));
  replays.push_back(ReplayFit::measure(log, model, scenario, "under the default policy"));
  if (std::abs(replays[1].mean_error()) < std::abs(replays[0].mean_error()))
    std::ranges::reverse(replays);
  imported.notes.push_back(flow_time_note(replays));
  ReplayFit& best = replays.front();
  append_all(imported.notes, fit_notes(best));
  append_all(imported.doubts, fit_doubts(best));
  imported.fit = std::move(best);
}

}  // namespace

ImportedLog import_production_log(const std::string& path, const SheetSettings& settings,
                                  const std::string& time_zone, const ImportOptions& options) {
  const ProductionLog log = ProductionLog::read(read_file(path), path, settings, time_zone);
  PlantModel model = PlantModel::infer(log, options);
  doubt_estimated_starts(model);
  ImportedLog imported{
      scenario_of_log(log, model, std::filesystem::path(path).stem(), options.keeps_machines),
      log.notes, model.doubts};
  append_all(imported.notes, model.notes);
  if (model.stages.size() * model.machines.size() > kMaxStagesTimesMachines) {
    imported.doubts.push_back(fmt::format(
        "it was not replayed, because {} stages and {} machines are too many; check which columns "
        "hold the activity and the machine",
        model.stages.size(), model.machines.size()));
    return imported;
  }
  replay(log, model, parse_scenario(imported.yaml, "the scenario of " + path), imported);
  return imported;
}

std::vector<std::string> ImportedLog::report() const {
  std::vector<std::string> lines = notes;
  if (doubts.empty()) return lines;
  std::string& warning = lines.emplace_back("warning: do not trust a study of this model yet:");
  for (const std::string& doubt : doubts) warning += "\n  - " + doubt;
  return lines;
}

std::string ImportedLog::json() const {
  return Json::block({{"time_unit", name_of(TimeUnit::minute)},
                      {"trusted", doubts.empty()},
                      {"warnings", Json::array(doubts)},
                      {"notes", Json::array(notes)},
                      {"fit", fit ? fit_json(*fit) : Json()},
                      {"scenario", yaml}})
      .document();
}

void ImportedLog::save(const std::string& directory) const {
  StagedFiles files(directory);
  files.add("scenario.yaml", yaml);
  files.add("order_fit.csv", order_fit_csv(fit.value_or(ReplayFit())));
  files.add("machine_fit.csv", machine_fit_csv(fit.value_or(ReplayFit())));
  files.commit();
}

}  // namespace takt
