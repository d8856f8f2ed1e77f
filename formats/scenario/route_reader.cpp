#include "formats/scenario/route_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "formats/values.h"
#include "shop/text.h"

namespace takt {
namespace {

class RouteReader {
 public:
  RouteReader(Scenario& scenario, std::vector<Operation>& operations)
      : scenario_(&scenario), operations_(&operations) {}

  Route read_steps(const DocumentNode& node, int depth) {
    Route route;
    for (const DocumentNode& step : node.items()) route.push_back(read_step(step, depth));
    return route;
  }

  /// Names each unnamed operation after its stage. A number is added if that name would not be
  /// unique.
  void name_unnamed_operations() {
    std::map<std::string, std::vector<Operation*>> unnamed;
    for (Operation& operation : *operations_) {
      if (!operation.name.empty()) continue;
      std::string name = scenario_->names.stages[operation.stage];
      std::ranges::replace(name, '/', '-');
      unnamed[name].push_back(&operation);
    }
    for (const auto& [name, group] : unnamed) {
      if (group.size() == 1 && names_.insert(name).second) group.front()->name = name;
    }
    for (const auto& [name, group] : unnamed) {
      int number = 0;
      for (Operation* operation : group) {
        while (operation->name.empty()) {
          const std::string numbered = fmt::format("{}-{}", name, ++number);
          if (names_.insert(numbered).second) operation->name = numbered;
        }
      }
    }
  }

 private:
  Step read_step(const DocumentNode& node, int depth) {
    const Fields fields(node, "a step",
                        {"stage", "time", "name", "family", "machines", "one_of", "any_order"});
    for (const DocumentNode& entry : node.children) {
      if (entry.key != "one_of" && entry.key != "any_order") continue;
      if (node.children.size() > 1) {
        throw entry.error(
            fmt::format("{} must be a step of its own; move the keys beside it to "
                        "other steps",
                        entry.key));
      }
      return Step::of_branches(entry.key == "one_of" ? Step::Kind::one_of : Step::Kind::any_order,
                               read_branches(entry, depth + 1));
    }
    operations_->push_back(read_operation(fields));
    return Step::of_operation(static_cast<OperationIndex>(operations_->size() - 1));
  }

  std::vector<Route> read_branches(const DocumentNode& node, int depth) {
    if (depth > kMaxBranchDepth) {
      throw node.error(fmt::format("steps are nested over {} deep; flatten them", kMaxBranchDepth));
    }
    std::vector<Route> branches;
    for (const DocumentNode& branch : node.items()) {
      branches.push_back(read_steps(branch, depth));
      if (!branches.back().empty()) continue;
      throw branch.error(fmt::format("a branch of {} is empty; give it a step", node.key));
    }
    if (branches.empty()) throw node.error(fmt::format("{} has no branches; add some", node.key));
    return branches;
  }

  Operation read_operation(const Fields& fields) {
    Operation operation;
    operation.stage = read_id(&fields["stage"], scenario_->names.stages, "stage");
    if (const DocumentNode* name = fields.find("name")) {
      operation.name = without_slash(read_name(*name), name->location);
      if (!names_.insert(operation.name).second) {
        throw name->error(fmt::format("this route already has an operation {}; rename one",
                                      quote(operation.name)));
      }
    }
    if (const DocumentNode* family = fields.find("family")) {
      operation.family = scenario_->names.families.intern(read_name(*family));
    }
    const std::vector<MachineId>& machines =
        scenario_->plant.stages[operation.stage.index()].machines;
    for (const auto& [position, time] : read_times(fields, operation.stage, machines.size())) {
      operation.times.push_back({machines[position], time.mean_time()});
      if (operation.draws.empty() || fields["time"].is_map()) operation.draws.push_back(time);
    }
    if (std::ranges::all_of(operation.draws, &Distribution::is_fixed)) operation.draws.clear();
    return operation;
  }

  /// The time on each eligible machine, by the machine's position in the stage.
  std::map<std::size_t, Distribution> read_times(const Fields& fields, StageId stage,
                                                 std::size_t machine_count) const {
    std::map<std::size_t, Distribution> times;
    const DocumentNode& time = fields["time"];
    const DocumentNode* eligible = fields.find("machines");
    if (time.is_map()) {
      if (eligible != nullptr)
        throw eligible->error("'time' already names the machines; remove this list");
      for (const DocumentNode& entry : time.children) {
        times[position_in_stage(*scenario_, stage, entry.key, entry.location)] =
            read_random_time(entry, *scenario_);
      }
    } else if (const Distribution each = read_random_time(time, *scenario_); eligible != nullptr) {
      for (const DocumentNode& item : eligible->items()) {
        times[position_in_stage(*scenario_, stage, item.text(), item.location)] = each;
      }
    } else {
      for (std::size_t position = 0; position < machine_count; ++position) times[position] = each;
    }
    if (times.empty()) throw time.error("no machine can do this operation; name at least one");
    return times;
  }

  Scenario* scenario_;
  std::vector<Operation>* operations_;
  std::set<std::string> names_;
};

}  // namespace

void read_route(const DocumentNode& node, Scenario& scenario, Part& part) {
  RouteReader reader(scenario, part.operations);
  part.route = reader.read_steps(node, 0);
  reader.name_unnamed_operations();
}

const std::string& without_slash(const std::string& name, const SourceLocation& location) {
  if (name.find('/') == std::string::npos) return name;
  throw InputError(location, fmt::format("{} contains a '/', which joins parts to operations in "
                                         "outputs; use another character",
                                         quote(name)));
}

}  // namespace takt
