#include "report/report_page.h"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <span>
#include <unordered_map>

#include "formats/json.h"
#include "report/orders_csv.h"
#include "report/past_period.h"
#include "report/summary_text.h"
#include "report/zone_json.h"

// The data is written a column at a time, which is compact and quick to parse. page/run.js
// describes it from the reader's side.

namespace takt {
namespace {

#include "page_text.inc"  // kPageBeforeData and kPageAfterData, from embed_page.cmake

template <typename Rows, typename Field>
Json time_column(const Rows& rows, Field field, TimeUnit unit) {
  return Json::array(rows,
                     [&](const auto& row) { return Json::time(std::invoke(field, row), unit); });
}

template <typename Rows, typename Field>
Json id_column(const Rows& rows, Field field) {
  return Json::array(rows, [&](const auto& row) { return std::invoke(field, row).index(); });
}

/// Encodes text that repeats: each distinct word once, and for each row the index of its word.
template <typename Rows, typename ToWord>
Json word_column(const Rows& rows, ToWord to_word) {
  NameTable<Id<struct WordTag>> words;
  const Json indices = Json::array(
      rows, [&](const auto& row) { return words.intern(std::invoke(to_word, row)).index(); });
  return Json::object({{"words", Json::array(words.all())}, {"rows", indices}});
}

Json stages_json(const Scenario& scenario) {
  const auto machines = [](const Stage& stage) {
    return Json::array(stage.machines, &MachineId::index);
  };
  return Json::object({{"name", Json::array(scenario.names.stages.all())},
                       {"machines", Json::array(scenario.plant.stages, machines)}});
}

Json orders_json(const std::vector<OrderRecord>& orders, TimeUnit unit) {
  using Row = OrderRecord;
  const auto promise = [&](const Row& row) {
    if (!row.promise) return Json();
    return time_column(std::array{row.promise->date, row.promise->earliest, row.promise->latest},
                       std::identity(), unit);
  };
  return Json::object({
      {"id", Json::array(orders, &Row::id)},
      {"product", word_column(orders, &Row::product)},
      {"status", word_column(orders, [](const Row& row) { return name_of(row.status); })},
      {"quantity", Json::array(orders, [](const Row& row) { return row.terms.quantity; })},
      {"arrival", time_column(orders, &Row::arrival, unit)},
      {"release", time_column(orders, &Row::release, unit)},
      {"due", time_column(orders, &Row::due, unit)},
      {"forecast", time_column(orders, &Row::forecast, unit)},
      {"promise", Json::array(orders, promise)},
      {"end", time_column(orders, &Row::end, unit)},
  });
}

Json operations_json(const RunRecord& record, TimeUnit unit) {
  using Row = ScheduledOperation;
  std::unordered_map<std::string_view, std::size_t> indices;
  for (std::size_t i = 0; i < record.orders.size(); ++i) indices.emplace(record.orders[i].id, i);
  const auto order = [&](const Row& row) { return indices.at(row.order); };
  const auto setup = [&](const Row& row) { return Json::duration(row.setup, unit); };
  const auto outcome = [](const Row& row) {
    return std::array{"done", "rework", "unfinished"}.at(static_cast<std::size_t>(row.outcome));
  };
  const std::span rows(record.schedule.data(),
                       std::min(record.schedule.size(), kMaxChartedOperations));
  return Json::object({
      {"omitted", record.schedule.size() - rows.size()},
      {"order", Json::array(rows, order)},
      {"name", word_column(rows, &Row::operation)},
      {"stage", id_column(rows, &Row::stage)},
      {"machine", id_column(rows, &Row::machine)},
      {"setup", Json::array(rows, setup)},
      {"setupStart", time_column(rows, &Row::setup_start, unit)},
      {"start", time_column(rows, &Row::start, unit)},
      {"end", time_column(rows, &Row::end, unit)},
      {"attempt", Json::array(rows, &Row::attempt)},
      {"outcome", word_column(rows, outcome)},
  });
}

/// If there are too many, it keeps the first of those that are within a week of some operation.
std::vector<Outage> charted_outages(const RunRecord& record) {
  if (record.outages.size() <= kMaxChartedOutages) return record.outages;
  std::vector<Interval> busy;
  for (const ScheduledOperation& row : record.schedule) {
    if (busy.empty() || busy.back().to < row.start - kWeek)
      busy.push_back({row.setup_start - kWeek, row.end});
    busy.back().to = std::max(busy.back().to, row.end + kWeek);
  }
  std::vector<Outage> kept;
  for (const Outage& outage : record.outages) {
    const auto next = std::ranges::lower_bound(busy, outage.interval.from, {}, &Interval::to);
    if (next != busy.end() && next->from <= outage.interval.to) kept.push_back(outage);
    if (kept.size() == kMaxChartedOutages) break;
  }
  return kept;
}

Json outages_json(const RunRecord& record, const Summary& summary, TimeUnit unit) {
  struct Row {
    MachineId machine;
    const char* cause;
    Time from;
    Time to;
  };
  std::vector<Row> rows;
  const std::vector<Outage> outages = charted_outages(record);
  rows.reserve(outages.size());
  for (const auto& [machine, cause, interval] : outages) {
    rows.push_back({machine, cause == Outage::Cause::breakdown ? "down" : "off_shift",
                    interval.from, interval.to});
  }
  if (summary.period) {
    for (const auto& [machine, interval] : summary.period->out_of_use)
      rows.push_back({machine, "out_of_use", interval.from, interval.to});
  }
  return Json::object({
      {"omitted", record.outages.size() - outages.size()},
      {"machine", id_column(rows, &Row::machine)},
      {"cause", word_column(rows, &Row::cause)},
      {"start", time_column(rows, &Row::from, unit)},
      {"end", time_column(rows, &Row::to, unit)},
  });
}

}  // namespace

std::string report_page(const Scenario& scenario, const Summary& summary, const RunRecord& record,
                        const Json& trace) {
  const Json data = Json::object({
      {"summary", summary_json(scenario, summary).with_line_break()},
      {"seed", std::to_string(scenario.seed)},  // as text, since JavaScript would round it
      {"planVerdict", summary.plan ? plan_verdict(*summary.plan, scenario) : ""},
      {"zone", zone_json(scenario.start, scenario.time_zone, scenario.start_fold)},
      {"startDate", scenario.start ? Json(*scenario.start / kMillisecond) : nullptr},
      {"trace", trace},
      {"machines", Json::array(scenario.names.machines.all())},
      {"stages", stages_json(scenario)},
      {"orders", orders_json(record.orders, scenario.unit)},
      {"operations", operations_json(record, scenario.unit)},
      {"outages", outages_json(record, summary, scenario.unit)},
  });
  return std::string(kPageBeforeData).append(data.text()).append(kPageAfterData);
}

}  // namespace takt
