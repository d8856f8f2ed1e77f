#include "cli/help.h"

#include <fmt/core.h>

#include <algorithm>

#include "agents/dispatch/dispatch_formula.h"
#include "agents/dispatch/dispatch_rule.h"
#include "agents/routing/routing_formula.h"
#include "agents/routing/routing_rule.h"
#include "chaos/faults.h"
#include "coordinator/release/release_rule.h"
#include "node/controllers/kinds.h"
#include "planning/methods.h"
#include "sim/generators/generators.h"

namespace takt::cli {
namespace {

/// Returns one line per row, with the summaries aligned after the longest name.
std::string listing_lines(const std::vector<Listing>& rows, std::string_view default_name = {}) {
  std::size_t width = 0;
  for (const Listing& row : rows) width = std::max(width, row.name.size());
  std::string text;
  for (const Listing& row : rows) {
    text += fmt::format("\n  {:<{}}  {}{}", row.name, width, row.summary,
                        row.name == default_name ? " [default]" : "");
  }
  return text;
}

std::string section(std::string_view title, const std::vector<Listing>& rows,
                    std::string_view default_name = {}) {
  return fmt::format("{}:{}\n\n", title, listing_lines(rows, default_name));
}

}  // namespace

std::string methods_help() {
  return section("Methods", planning::list_methods(), "tabu") +
         "With --keep, or another objective than makespan, the method is anneal.\n"
         "Ctrl-C ends a search, and writes its best plan.";
}

std::string controllers_help() {
  return section("Controllers, for a machine's `controller:`", list_controllers(), "manual") +
         "Parameters are in brackets.";
}

std::string faults_help() {
  std::vector<Listing> rows;
  rows.reserve(kFaultKinds.size());
  for (const FaultKind& kind : kFaultKinds) {
    rows.push_back({std::string(kind.name),
                    std::string(kind.report_label) + (kind.works_on_processes ? " *" : "")});
  }
  return "Kinds of fault; those with a * also with --processes:" + listing_lines(rows);
}

std::string rules_help() {
  return section("Release rules", list_release_rules(), kDefaultRelease) +
         section("Routing rules", list_routing_rules(), kRoutingUnderGoal) +
         section("Terms of a routing formula, whose lowest value gets the job",
                 RoutingFormula::list_terms()) +
         section("Dispatch rules", list_dispatch_rules(), kDispatchUnderGoal) +
         section("Terms of a dispatch formula, whose lowest value goes first",
                 DispatchFormula::list_terms()) +
         section("Shops for `generate:`", list_generators()) +
         "Parameters are in brackets. Set one as --set policy.routing.alpha=0.3";
}

}  // namespace takt::cli
