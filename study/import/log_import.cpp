#include "study/import/log_import.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <numeric>
#include <utility>

#include "formats/logs/production_log.h"
#include "formats/scenario/load.h"
#include "formats/text_file.h"
#include "report/comparison.h"
#include "sim/simulation.h"
#include "study/import/log_scenario.h"

namespace takt {
namespace {

std::string mean_and_median(std::vector<double> hours) {
  std::ranges::sort(hours);
  return fmt::format(
      "mean {:.1f} h, median {:.1f} h",
      std::accumulate(hours.begin(), hours.end(), 0.0) / static_cast<double>(hours.size()),
      (hours[(hours.size() - 1) / 2] + hours[hours.size() / 2]) / 2);
}

std::string compare_with_replay(const ProductionLog& log, const Scenario& scenario) {
  std::vector<double> real;
  std::vector<double> replayed;
  real.reserve(log.orders.size());
  for (const ProductionLog::Order& order : log.orders)
    real.push_back(order.span().length() / kHour);
  for (const OrderRecord& order :
       simulate(first_come_first_served(scenario), {.record = true}).record.orders)
    replayed.push_back((order.end - order.arrival) / kHour);
  return fmt::format(
      "real flow time: {}. In a replay, first come, first served: {}. Shifts and transport may "
      "explain a gap",
      mean_and_median(real), mean_and_median(replayed));
}

}  // namespace

ImportedLog import_production_log(const std::string& path, const SheetSettings& settings,
                                  const std::string& time_zone, bool keeps_machines) {
  ProductionLog log = ProductionLog::read(read_file(path), path, settings, time_zone);
  std::string yaml = scenario_of_log(log, std::filesystem::path(path).stem(), keeps_machines);
  log.notes.push_back(compare_with_replay(log, parse_scenario(yaml, "the scenario of " + path)));
  return {std::move(yaml), std::move(log.notes)};
}

}  // namespace takt
