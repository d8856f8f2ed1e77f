#include "planning/methods.h"

#include <array>

namespace takt::planning {
namespace {

constexpr auto kMethods = std::to_array<Method>({
    {"tabu", "the least makespan, by tabu search and path relinking", tabu},
    {"anneal", "the least tardiness or cost, by simulated annealing", anneal},
    {"nsga2", "a Pareto front of makespan against earliness, tardiness and rejects", nsga2},
    {"mfisa", "assembly trees, in one pass from the root backwards", mfisa},
    {"jmrw", "baseline for mfisa: the operation with the longest path ahead", jmrw},
    {"mlw", "baseline for mfisa: the machine with the least work so far", mlw},
    {"ect", "baseline for mfisa: the earliest completion", ect},
});

}  // namespace

const Method& method_named(const RuleSpec& spec) {
  return row_named(kMethods, spec.name, spec, "planning method");
}

std::vector<Listing> list_methods() {
  return listing_of(kMethods);
}

}  // namespace takt::planning
