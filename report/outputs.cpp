#include "report/outputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <system_error>

#include "formats/tables/schedule_csv.h"
#include "report/orders_csv.h"
#include "report/report_page.h"
#include "report/staged_files.h"
#include "report/summary_text.h"
#include "shop/input_error.h"

namespace takt {
namespace {

constexpr const char* kSchedule = "schedule.csv";
constexpr const char* kOrders = "orders.csv";
constexpr const char* kSummary = "summary.json";
constexpr const char* kReport = "report.html";

/// Whether `file` lists orders to be made, as a scenario's input does, and not their results.
bool is_order_list(const std::filesystem::path& file) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored)) return false;
  std::ifstream in(file);
  std::string header;
  std::getline(in, header);
  std::ranges::transform(header, header.begin(), [](unsigned char c) { return std::tolower(c); });
  return header.find("product") != std::string::npos &&
         header.find("completion") == std::string::npos;
}

std::string schedule_csv(const Scenario& scenario, const Schedule& schedule) {
  std::ostringstream text;
  write_schedule_csv(text, scenario, schedule);
  return std::move(text).str();
}

}  // namespace

void check_output_directory(const std::string& dir) {
  const SourceLocation option{"--out"};
  if (dir.empty()) throw InputError(option, "the name is empty; name a directory");
  const auto orders = std::filesystem::path(dir) / kOrders;
  if (is_order_list(orders)) {
    throw InputError(option, fmt::format("the results would replace the order list '{}'; name "
                                         "another directory",
                                         orders.string()));
  }
  try {
    StagedFiles trial(dir);
    for (const char* name : {kSchedule, kOrders, kSummary, kReport}) trial.add(name, "");
  } catch (const std::system_error& error) {
    throw InputError(option, fmt::format("{}; name a directory that you can write", error.what()));
  }
}

void write_outputs(const std::string& dir, const Scenario& scenario, const Summary& summary,
                   const RunRecord& record) {
  StagedFiles files(dir);
  files.add(kSchedule, schedule_csv(scenario, record.schedule));
  files.add(kOrders, orders_csv(record.orders, scenario.unit));
  files.add(kReport, report_page(scenario, summary, record));
  if (summary.plan && !summary.plan->front.empty()) {
    files.add("front.csv", front_csv(*summary.plan, scenario.unit));
    files.add("front.svg", front_svg(*summary.plan, scenario.unit));
  }
  // The summary comes last, for scripts that wait for it.
  files.add(kSummary, summary_json(scenario, summary).document());
  files.commit();
}

}  // namespace takt
