// Scenario files and benchmark instances, with their rules' parameters. One that is accepted must
// read back once it is written out.

#include "coordinator/settings/house_rules.h"
#include "formats/scenario/load.h"
#include "formats/scenario/scenario_writer.h"
#include "fuzz.h"
#include "launch/deploy/deployment_keys.h"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace takt;
  std::string written;
  accepts([&] {
    const Scenario scenario = parse_scenario({data, size}, "nowhere/shop");
    resolve_house_rules(scenario);
    check_deployment_keys(scenario);
    if (!scenario.arrivals) written = scenario_yaml(scenario);
  });
  if (!written.empty()) parse_scenario(written, "nowhere/written");
  return 0;
}
