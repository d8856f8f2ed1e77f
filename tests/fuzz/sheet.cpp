// Order lists and production logs. The scenario of a log must be valid.

#include "formats/logs/production_log.h"
#include "formats/scenario/load.h"
#include "formats/scenario/sections.h"
#include "formats/tables/order_list.h"
#include "fuzz.h"
#include "study/import/log_scenario.h"
#include "zipped.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace takt;
  const std::string_view input(data, size);
  const std::string bytes =
      input.find('\f') != std::string_view::npos ? zipped(input) : std::string(input);
  const std::string zone = size % 2 == 0 ? "" : "Europe/Berlin";
  Scenario scenario{.start = kDay * 20'514, .time_zone = zone};
  scenario.names.products.intern("вал");
  accepts([&] {
    read_order_list(bytes, "list", {}, scenario, [&](const DocumentNode& row, std::size_t) {
      read_order_without_product(row, scenario);
    });
  });
  std::string yaml;
  accepts([&] {
    ProductionLog log = ProductionLog::read(bytes, "log", {}, zone);
    yaml = scenario_of_log(log, "log", size % 3 == 0);
  });
  if (!yaml.empty()) parse_scenario(yaml, "imported");
  return 0;
}
