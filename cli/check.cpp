#include "cli/commands.h"
#include "cli/given_files.h"
#include "coordinator/settings/house_rules.h"
#include "formats/scenario/scenario_writer.h"
#include "formats/tables/schedule_csv.h"
#include "formats/text_file.h"
#include "launch/deploy/deployment_keys.h"
#include "report/check_text.h"

namespace takt::cli {
namespace {

int check_schedule_file(const Scenario& scenario, const std::string& path, bool json) {
  const ScheduleFile file = parse_schedule_csv(read_file(path), path, scenario);
  const Audit audit = audit_schedule(scenario, file);
  print(json ? audit_json(scenario, file.rows, audit)
             : audit_text(scenario, file.rows, audit, path));
  return audit.violations.empty() ? kDone : kFailed;
}

}  // namespace

int check(const CheckArguments& arguments) {
  const Scenario scenario = open_given(arguments.scenario);
  const Policy policy = resolve_house_rules(scenario).policy;
  check_deployment_keys(scenario);
  const bool json = arguments.scenario.json;
  if (!arguments.schedule.empty()) return check_schedule_file(scenario, arguments.schedule, json);
  if (arguments.expand) {
    print(scenario_yaml(scenario));
  } else {
    print(json ? shop_json(scenario, policy) : shop_text(scenario, policy));
  }
  return kDone;
}

}  // namespace takt::cli
