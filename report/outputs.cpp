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
#include "report/planned_times.h"
#include "report/report_page.h"
#include "report/staged_files.h"
#include "report/summary_text.h"
#include "shop/check.h"
#include "shop/input_error.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr const char* kSchedule = "schedule.csv";
constexpr const char* kOrders = "orders.csv";
constexpr const char* kSummary = "summary.json";
constexpr const char* kReport = "report.html";
constexpr const char* kTimes = "times.csv";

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

std::string schedule_csv(const Scenario& scenario, const Summary& summary,
                         const Schedule& schedule) {
  std::ostringstream text;
  write_schedule_csv(text, scenario, schedule, summary.omits_random_events);
  return std::move(text).str();
}

}  // namespace

std::vector<std::string> names_of_outputs() {
  return {kSchedule, kOrders, kSummary, kReport};
}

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
    for (const std::string& name : names_of_outputs()) trial.add(name, "");
  } catch (const std::system_error& error) {
    throw InputError(option, fmt::format("{}; name a directory that you can write", error.what()));
  }
}

void write_outputs(const std::string& dir, const Scenario& scenario, const Summary& summary,
                   const RunRecord& record, const Json& trace) {
  StagedFiles files(dir);
  const auto add = [&](const char* name) {
    files.add(name, output_text(name, scenario, summary, record));
  };
  for (const char* name : {kSchedule, kOrders}) add(name);
  files.add(kReport, report_page(scenario, summary, record, trace));
  if (summary.period) add(kTimes);
  if (summary.plan && !summary.plan->front.empty()) {
    files.add("front.csv", front_csv(*summary.plan, scenario.unit));
    files.add("front.svg", front_svg(*summary.plan, scenario.unit));
  }
  // The summary comes last, for scripts that wait for it.
  add(kSummary);
  files.commit();
}

void check_name_of_past_output(std::string_view name) {
  const std::vector<std::string> names{kSummary, kSchedule, kOrders, kTimes, kReport};
  if (std::ranges::count(names, name) > 0) return;
  throw InputError({},
                   fmt::format("a report has no file {}; {}", quote(name), suggest(name, names)));
}

std::string output_text(std::string_view name, const Scenario& scenario, const Summary& summary,
                        const RunRecord& record) {
  if (name == kSchedule) return schedule_csv(scenario, summary, record.schedule);
  if (name == kOrders) return orders_csv(record.orders, scenario.unit);
  if (name == kReport) return report_page(scenario, summary, record);
  if (name == kTimes && summary.period) return times_csv(scenario, *summary.period);
  TAKT_CHECK(name == kSummary, "the run has an output of this name");
  return summary_json(scenario, summary).document();
}

std::string media_type_of_output(std::string_view name) {
  if (name == kSummary) return "application/json";
  return name == kReport ? "text/html; charset=utf-8" : "text/csv; charset=utf-8";
}

}  // namespace takt
