#include <algorithm>
#include <utility>

#include "sim/generators/shops.h"

// One complex product, after Yang, Xie and Zhang (2023). The paper gives its trees only as figures,
// so only the sizes and the kinds of setup are taken from it.

namespace takt::generators {
namespace {

constexpr int kTreeFamilies = 4;

class TreeMaker {
 public:
  TreeMaker(const Scenario& scenario, int machines)
      : random_(Random(scenario.seed).of("assembly-tree")),
        unit_(length_of(scenario.unit)),
        machines_(machines) {}

  Random& random() { return random_; }

  std::vector<Part> make(int operations, int one_ofs, int any_orders) {
    std::vector<Part> nodes;
    std::vector<std::vector<std::size_t>> children;
    while (operation_count_ < operations) {
      Part& part =
          nodes.emplace_back(Part{.name = nodes.empty() ? "" : "p" + std::to_string(nodes.size())});
      part.route = chain(part, random_.integer(1, 3));
      const double groups_per_part =
          (one_ofs + any_orders) * 3.0 /
          std::max(operations - operation_count_ - 7 * (one_ofs + any_orders), 1);
      if (nodes.size() > 1 && random_.chance(groups_per_part)) {
        const bool is_choice = random_.integer(1, one_ofs + any_orders) <= one_ofs;
        --(is_choice ? one_ofs : any_orders);
        part.route.push_back(group(part, is_choice ? Step::Kind::one_of : Step::Kind::any_order));
      }
      if (!children.empty())
        children[random_.integer(0, static_cast<int>(children.size()) - 1)].push_back(
            children.size());
      children.emplace_back();
    }
    std::vector<Part> parts;
    std::vector<std::pair<std::size_t, PartIndex>> waiting{{0, kNoPart}};
    while (!waiting.empty()) {
      const auto [node, parent] = waiting.back();
      waiting.pop_back();
      for (const std::size_t child : children[node]) waiting.emplace_back(child, parts.size());
      parts.emplace_back(std::move(nodes[node])).parent = parent;
    }
    return parts;
  }

 private:
  Route chain(Part& part, int length) {
    Route route;
    for (int i = 0; i < length; ++i) {
      Operation operation{.name = "o" + std::to_string(++operation_count_),
                          .stage = StageId(0),
                          .family = FamilyId(random_.integer(0, kTreeFamilies - 1))};
      int wanted = std::min(random_.integer(2, 4), machines_);
      for (int machine = 0; machine < machines_; ++machine) {
        if (random_.integer(1, machines_ - machine) > wanted) continue;
        --wanted;
        operation.times.push_back({MachineId(machine), unit_ * random_.integer(10, 60)});
      }
      route.push_back(add_operation(part, std::move(operation)));
    }
    return route;
  }

  Step group(Part& part, Step::Kind kind) {
    std::vector<Route> branches(random_.integer(2, 3));
    for (Route& branch : branches) branch = chain(part, random_.integer(1, 3));
    return Step::of_branches(kind, std::move(branches));
  }

  Random random_;
  Duration unit_;
  int machines_;
  int operation_count_ = 0;
};

}  // namespace

PolicyDefaults assembly_tree(ParameterReader& parameters, Scenario& scenario) {
  const int operations = parameters.integer("operations", 140, 1, 10'000);
  const int machines = parameters.integer("machines", 10, 1, 1000);
  TreeMaker maker(scenario, machines);
  const int max_groups = std::clamp(operations / 16, 2, 8);
  const int one_ofs = parameters.integer("one_of", maker.random().integer(2, max_groups), 0, 1000);
  const int any_orders =
      parameters.integer("any_order", maker.random().integer(2, max_groups), 0, 1000);

  add_stage(scenario, "work", "M", machines);
  for (int family = 0; family < kTreeFamilies; ++family)
    scenario.names.families.intern(std::string(1, static_cast<char>('A' + family)));
  for (int pair = 0; pair < kTreeFamilies * kTreeFamilies; ++pair) {
    const FamilyId from(pair / kTreeFamilies);
    const FamilyId to(pair % kTreeFamilies);
    const Duration time = length_of(scenario.unit) * maker.random().integer(2, 8);
    if (from != to)
      scenario.plant.setups.push_back(
          {.from = from, .to = to, .time = Distribution::fixed(time.real())});
  }
  scenario.plant.setup_ahead = true;
  scenario.orders.push_back(
      {.id = "tree", .product = make_product(maker.make(operations, one_ofs, any_orders))});
  return {};
}

}  // namespace takt::generators
