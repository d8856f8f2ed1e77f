#include "agents/dispatch/dispatch_rule.h"

#include <algorithm>
#include <array>

#include "agents/dispatch/dispatch_formula.h"
#include "agents/dispatch/priority_rule.h"
#include "agents/dispatch/rules.h"

namespace takt::dispatch {

// Each is defined in the file of its name, or in the file that is named beside it.
using Maker = Rule(ParameterReader& parameters);
Maker window, atcs, wilkerson_irwin;
Maker fifo, mst, srpt, edd, mdd, cr, crspt, pst, spt, lwkr, modd;  // classic.cpp
Rule on_time(ParameterReader& parameters, std::uint32_t stage_size, const Calendar& shifts);

}  // namespace takt::dispatch

namespace takt {
namespace {

struct DispatchEntry {
  std::string_view name;
  std::string_view summary;
  dispatch::Rule (*make)(ParameterReader&);  ///< Null if the summary is the rule's formula.
  bool hybrid = false;
  /// It replaces `make` for a rule that counts in working time.
  dispatch::Rule (*make_for_stage)(ParameterReader&, std::uint32_t, const Calendar&) = nullptr;
};

constexpr auto kDispatchRules = std::to_array<DispatchEntry>({
    {.name = kDispatchUnderGoal,
     .summary = "urgency in working time, over the cost in time, setup and the next queue",
     .make_for_stage = dispatch::on_time},
    {kPlainDispatch, "first come, first served; the default under a named routing rule",
     dispatch::fifo},
    {kDispatchUnderPriced,
     "the start that the stage wants, plus time and weighted setup; the default under priced",
     dispatch::window},
    {"edd", "earliest due date", dispatch::edd},
    {"mdd", "earliest modified due date", dispatch::mdd},
    {"emdd", "the same as mdd", dispatch::mdd},
    {"modd", "earliest modified operation due date (beta)", dispatch::modd},
    {"2PT+WINQ+NPT", "2*PT + WINQ + NPT", nullptr},
    {"mst", "least slack", dispatch::mst},
    {"srpt", "least slack over remaining work", dispatch::srpt},
    {"cr", "least critical ratio", dispatch::cr},
    {"crspt", "critical ratio times processing time", dispatch::crspt},
    {"pst", "earliest planned start (beta)", dispatch::pst},
    {"spt", "shortest processing time", dispatch::spt},
    {"lwkr", "least work remaining", dispatch::lwkr},
    {"atcs", "apparent tardiness cost with setups (k1, k2)", dispatch::atcs},
    {"wi", "Wilkerson and Irwin's pairwise rule", dispatch::wilkerson_irwin},
    {"hsptch", "the first to finish of a shortlist by spt", dispatch::spt, true},
    {"hlwkrch", "the first to finish of a shortlist by lwkr", dispatch::lwkr, true},
    {"hemddch", "the first to finish of a shortlist by mdd", dispatch::mdd, true},
    {"hwich", "the first to finish of a shortlist by wi", dispatch::wilkerson_irwin, true},
    {"gp1", "RD + 5*PT + 2*aTPT", nullptr},
    {"gp2", "7*aTPT + 11*PT + 12*RD", nullptr},
    {"gp3", "3*RD + 2*DD + 3*aTPT + PT - 2*RD", nullptr},
    {"gp4", "2*DD + 8*RD + 2*aTPT - 5*PT", nullptr},
});

bool is_dispatch_formula(const std::string& text) {
  return std::ranges::count(kDispatchRules, text, &DispatchEntry::name) == 0 &&
         is_meant_as_formula(text, DispatchFormula::term_names());
}

const DispatchEntry& dispatch_entry(const RuleSpec& spec) {
  const auto* entry = std::ranges::find(kDispatchRules, spec.name, &DispatchEntry::name);
  if (entry != kDispatchRules.end()) return *entry;
  constexpr auto kNames = names_of(kDispatchRules);
  throw unknown_rule_or_formula(spec.name, "dispatch rule", {kNames.begin(), kNames.end()},
                                DispatchFormula::term_names(), spec.location);
}

dispatch::Rule make_named(ParameterReader& parameters, std::uint32_t stage_size,
                          const Calendar& shifts) {
  const DispatchEntry& entry = dispatch_entry(parameters.spec());
  if (entry.make_for_stage != nullptr) return entry.make_for_stage(parameters, stage_size, shifts);
  if (entry.make == nullptr)
    return by_priority(DispatchFormula(entry.summary, parameters.unit(), {}));
  dispatch::Rule rule = entry.make(parameters);
  return entry.hybrid ? dispatch::hybrid(std::move(rule), stage_size) : std::move(rule);
}

}  // namespace

std::unique_ptr<DispatchRule> make_dispatch_rule(const RuleSpec& spec, TimeUnit unit,
                                                 std::uint32_t stage_size, const Calendar& shifts) {
  if (spec.custom)
    return dynamic_cast<const CustomDispatch&>(*spec.custom).make(unit, stage_size, shifts);
  ParameterReader parameters(spec, unit);
  dispatch::Rule rule = is_dispatch_formula(spec.name)
                            ? by_priority(DispatchFormula(spec.name, unit, spec.location))
                            : make_named(parameters, stage_size, shifts);
  parameters.finish();
  return rule;
}

DispatchNeeds dispatch_needs(const RuleSpec& spec) {
  return make_dispatch_rule(spec, TimeUnit::second, 1)->needs();
}

std::vector<Listing> list_dispatch_rules() {
  return listing_of(kDispatchRules);
}

}  // namespace takt
