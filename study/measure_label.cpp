#include "study/measure_label.h"

#include <algorithm>
#include <array>
#include <string_view>

#include "report/readable.h"

namespace takt {
namespace {

struct PlainName {
  std::string_view measure;
  const char* name;
  const char* unit = nullptr;  ///< Null means the scenario's time unit.
};

constexpr auto kPlainNames = std::to_array<PlainName>({
    {"percent_on_time", "on-time delivery", "points"},
    {"percent_tardy", "the share of late orders", "points"},
    {"weighted_percent_tardy", "the weighted share of late orders", "points"},
    {"mean_tardiness", "tardiness"},
    {"mean_weighted_tardiness", "weighted tardiness", ""},
    {"mean_earliness", "earliness"},
    {"mean_et", "the miss of the due date"},
    {"mean_cost", "cost", ""},
    {"mean_flow_time", "lead time"},
    {"max_flow_time", "the longest lead time"},
    {"mean_wip", "WIP", "orders"},
    {"rejects", "the number of rejects", ""},
    {"unfinished", "the number of unfinished orders", ""},
});

}  // namespace

MeasureLabel MeasureLabel::of(const std::string& measure, TimeUnit time_unit) {
  const auto* const found = std::ranges::find(kPlainNames, measure, &PlainName::measure);
  if (found == kPlainNames.end()) return {measure, ""};
  return {found->name, found->unit == nullptr ? symbol_of(time_unit) : found->unit};
}

}  // namespace takt
