#include <utility>

#include "cli/records.h"
#include "cli/run_shop.h"
#include "cli/shop_connection.h"
#include "node/api/past_report.h"
#include "report/outputs.h"

namespace takt::cli {

int report(const ReportArguments& arguments) {
  if (!arguments.out.empty()) check_output_directory(arguments.out);
  ShopConnection desk(arguments.desk);
  Scenario calendar = desk.context.calendar();
  calendar.name = desk.client.cluster().name;
  const Interval window = read_window_options(arguments.from, arguments.to, calendar);
  const ShopSource shop{[&](RequestBody body) { return desk.client.ask(std::move(body)); },
                        [&]() -> const Names& { return desk.client.names(); }};
  const auto [scenario, result] = report_past(shop, window, std::move(calendar));
  publish(arguments.out, desk.json, scenario, result);
  print_report_path(arguments.out, desk.json);
  return kDone;
}

}  // namespace takt::cli
