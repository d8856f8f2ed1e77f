// Production logs, as tables and as XES. The scenario of a log must be valid.

#include "formats/logs/production_log.h"
#include "formats/scenario/load.h"
#include "fuzz.h"
#include "study/import/log_scenario.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace takt;
  SheetSettings settings;
  if (size % 5 == 0) settings.duration_unit = TimeUnit::hour;
  const bool keeps_machines = size % 3 == 0;
  std::string yaml;
  accepts([&] {
    const ProductionLog log =
        ProductionLog::read({data, size}, "log", settings, size % 2 == 0 ? "" : "Europe/Berlin");
    PlantModel model = PlantModel::infer(log, {.keeps_machines = keeps_machines});
    yaml = scenario_of_log(log, model, "log", keeps_machines);
  });
  if (!yaml.empty()) parse_scenario(yaml, "imported");
  return 0;
}
