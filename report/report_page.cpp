#include "report/report_page.h"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <span>
#include <unordered_map>

#include "report/json_text.h"
#include "report/orders_csv.h"
#include "report/summary_text.h"

// The data is written a column at a time, which is compact and quick to parse. page/run.js
// describes it from the reader's side.

namespace takt {
namespace {

#include "page_text.inc"  // kPageBeforeData and kPageAfterData, from embed_page.cmake

std::string time_json(std::optional<Time> time, TimeUnit unit) {
  return time ? format_time(*time, unit) : "null";
}

template <typename Rows, typename Field>
std::string time_column(const Rows& rows, Field field, TimeUnit unit) {
  return json_array(rows,
                    [&](const auto& row) { return time_json(std::invoke(field, row), unit); });
}

template <typename Rows, typename Field>
std::string number_column(const Rows& rows, Field field) {
  return json_array(rows, [&](const auto& row) {
    return json_number(static_cast<double>(std::invoke(field, row)));
  });
}

template <typename Rows, typename Field>
std::string id_column(const Rows& rows, Field field) {
  return json_array(
      rows, [&](const auto& row) { return std::to_string((std::invoke(field, row)).index()); });
}

/// For text that repeats: each distinct word once, and each row's place among them.
template <typename Rows, typename ToWord>
std::string word_column(const Rows& rows, ToWord to_word) {
  NameTable<Id<struct WordTag>> words;
  const std::string places = json_array(rows, [&](const auto& row) {
    return std::to_string(words.intern(std::invoke(to_word, row)).index());
  });
  return json_object({{"words", json_array(words.all(), json_string)}, {"rows", places}});
}

std::string stages_json(const Scenario& scenario) {
  const auto machines = [](const Stage& stage) {
    return json_array(stage.machines, [](MachineId id) { return std::to_string(id.index()); });
  };
  return json_object({{"name", json_array(scenario.names.stages.all(), json_string)},
                      {"machines", json_array(scenario.plant.stages, machines)}});
}

std::string orders_json(const std::vector<OrderRecord>& orders, TimeUnit unit) {
  using Row = OrderRecord;
  return json_object({
      {"id", json_array(orders, [](const Row& row) { return json_string(row.id); })},
      {"product", word_column(orders, &Row::product)},
      {"status", word_column(orders, [](const Row& row) { return name_of(row.status); })},
      {"quantity", number_column(orders, [](const Row& row) { return row.terms.quantity; })},
      {"arrival", time_column(orders, &Row::arrival, unit)},
      {"release", time_column(orders, &Row::release, unit)},
      {"due", time_column(orders, &Row::due, unit)},
      {"forecast", time_column(orders, &Row::forecast, unit)},
      {"promise", json_array(orders,
                             [&](const Row& row) {
                               if (!row.promise) return std::string("null");
                               return json_array(
                                   std::array{row.promise->date, row.promise->earliest,
                                              row.promise->latest},
                                   [&](Time time) { return format_time(time, unit); });
                             })},
      {"end", time_column(orders, &Row::end, unit)},
  });
}

std::string operations_json(const RunRecord& record, TimeUnit unit) {
  using Row = ScheduledOperation;
  std::unordered_map<std::string_view, std::size_t> places;
  for (std::size_t i = 0; i < record.orders.size(); ++i) places.emplace(record.orders[i].id, i);
  const auto order = [&](const Row& row) { return std::to_string(places.at(row.order)); };
  const auto setup = [&](const Row& row) { return format_duration(row.setup, unit); };
  const auto outcome = [](const Row& row) {
    return std::array{"done", "rework", "unfinished"}.at(static_cast<std::size_t>(row.outcome));
  };
  const std::span rows(record.schedule.data(),
                       std::min(record.schedule.size(), kMostChartedOperations));
  return json_object({
      {"omitted", std::to_string(record.schedule.size() - rows.size())},
      {"order", json_array(rows, order)},
      {"name", word_column(rows, &Row::operation)},
      {"stage", id_column(rows, &Row::stage)},
      {"machine", id_column(rows, &Row::machine)},
      {"setup", json_array(rows, setup)},
      {"setupStart", time_column(rows, &Row::setup_start, unit)},
      {"start", time_column(rows, &Row::start, unit)},
      {"end", time_column(rows, &Row::end, unit)},
      {"attempt", number_column(rows, &Row::attempt)},
      {"outcome", word_column(rows, outcome)},
  });
}

std::string outages_json(const std::vector<Outage>& outages, TimeUnit unit) {
  const auto cause = [](const Outage& row) {
    return row.cause == Outage::Cause::breakdown ? "down" : "off_shift";
  };
  const auto from = [&](const Outage& row) { return format_time(row.interval.from, unit); };
  const auto to = [&](const Outage& row) { return format_time(row.interval.to, unit); };
  return json_object({
      {"machine", id_column(outages, &Outage::machine)},
      {"cause", word_column(outages, cause)},
      {"start", json_array(outages, from)},
      {"end", json_array(outages, to)},
  });
}

}  // namespace

std::string report_page(const Scenario& scenario, const Summary& summary, const RunRecord& record) {
  const std::string data = json_object({
      {"summary", summary_json(scenario, summary)},
      {"seed", json_string(std::to_string(scenario.seed))},
      {"zone", zone_json(scenario.start, scenario.time_zone)},
      {"startDate", scenario.start ? json_number(*scenario.start / kMillisecond) : "null"},
      {"machines", json_array(scenario.names.machines.all(), json_string)},
      {"stages", stages_json(scenario)},
      {"orders", orders_json(record.orders, scenario.unit)},
      {"operations", operations_json(record, scenario.unit)},
      {"outages", outages_json(record.outages, scenario.unit)},
  });
  return std::string(kPageBeforeData).append(data).append(kPageAfterData);
}

}  // namespace takt
