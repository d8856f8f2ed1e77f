#include <utility>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/given_files.h"
#include "coordinator/settings/house_rules.h"
#include "formats/scenario/scenario_writer.h"
#include "formats/tables/schedule_csv.h"
#include "formats/text_file.h"
#include "launch/deploy/deployment_keys.h"
#include "report/check_text.h"
#include "shop/random_events.h"

namespace takt::cli {
namespace {

int check_schedule_file(Scenario scenario, const std::string& path, bool json) {
  const std::string bytes = read_file(path);
  if (schedule_omits_random_events(bytes, path)) {
    scenario = without_random_events(std::move(scenario));
    print_notes({path + ": its column 'random_events' says 'left out', so it is checked without "
                        "random failures and random cancellations"});
  }
  const ScheduleFile file = parse_schedule_csv(bytes, path, scenario);
  const Audit audit = audit_schedule(scenario, file);
  print(json ? audit_json(scenario, file.rows, audit)
             : audit_text(scenario, file.rows, audit, path));
  return audit.violations.empty() ? kDone : kFailed;
}

}  // namespace

int check(const CheckArguments& arguments) {
  Scenario scenario = open_given(arguments.scenario);
  const Policy policy = resolve_house_rules(scenario).policy;
  check_deployment_keys(scenario);
  const bool json = arguments.scenario.json;
  if (!arguments.schedule.empty())
    return check_schedule_file(std::move(scenario), arguments.schedule, json);
  if (arguments.expand) {
    print(scenario_yaml(scenario));
  } else {
    print(json ? shop_json(scenario, policy) : shop_text(scenario, policy));
  }
  return kDone;
}

}  // namespace takt::cli
