#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "cli/commands.h"
#include "formats/tables/production_log.h"
#include "formats/text_file.h"
#include "report/comparison.h"

namespace takt::cli {
namespace {

std::string mean_and_median(std::vector<double> hours) {
  std::ranges::sort(hours);
  return fmt::format(
      "mean {:.1f} h, median {:.1f} h",
      std::accumulate(hours.begin(), hours.end(), 0.0) / static_cast<double>(hours.size()),
      (hours[(hours.size() - 1) / 2] + hours[hours.size() / 2]) / 2);
}

std::string comparison(const ProductionLog& log, const Scenario& scenario) {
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

int import_log(const ImportArguments& arguments) {
  const std::string& path = arguments.file;
  const std::string zone = arguments.time_zone.empty()
                               ? ""
                               : read_zone(option_value("--time-zone", arguments.time_zone));
  ProductionLog log = ProductionLog::read(read_file(path), path, arguments.sheet.settings(), zone);
  const std::string yaml =
      scenario_of_log(log, std::filesystem::path(path).stem(), arguments.keep_machines);
  log.notes.push_back(comparison(log, parse_scenario(yaml, "the scenario of " + path)));
  tell(log.notes);
  print(yaml);
  return kDone;
}

}  // namespace takt::cli
