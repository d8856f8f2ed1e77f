#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shop/scenario.h"

// The shop generators, which the table in generators.cpp lists, and the functions that they share.

namespace takt::generators {

/// A generator's defaults for the parts of the policy that the user leaves open.
struct PolicyDefaults {
  /// The default for the parameter `beta` of a `brs` routing rule with the addition `ctf`.
  std::optional<Duration> ctf_beta;
  /// The dispatch rule, if there is no goal and the routing rule has no default of its own.
  std::string dispatch;
  /// The routing rule that is used instead of the default goal.
  std::string routing;
  /// If set, it is called after the user's policy has been read, before the other defaults apply.
  void (*adjust_policy)(Policy&) = nullptr;
};

// Each generator fills in the scenario as `Generate` describes, and draws only from the scenario's
// seed. It throws `InputError` for a bad parameter.
PolicyDefaults flow_shop(ParameterReader& parameters, Scenario& scenario);
PolicyDefaults mould_shop(ParameterReader& parameters, Scenario& scenario);
PolicyDefaults flow_line(ParameterReader& parameters, Scenario& scenario);
PolicyDefaults assembly_tree(ParameterReader& parameters, Scenario& scenario);
PolicyDefaults make_to_order(ParameterReader& parameters, Scenario& scenario);
PolicyDefaults job_shop(ParameterReader& parameters, Scenario& scenario);
PolicyDefaults flexible_job_shop(ParameterReader& parameters, Scenario& scenario);
PolicyDefaults work_centres(ParameterReader& parameters, Scenario& scenario);
PolicyDefaults workload_shop(ParameterReader& parameters, Scenario& scenario);
PolicyDefaults tangle(ParameterReader& parameters, Scenario& scenario);

inline constexpr int kMaxOrders = 1'000'000'000;
/// The limit for a generator that keeps all its orders in memory.
inline constexpr int kMaxListedOrders = 1'000'000;

/// Adds a stage of new machines, which are called "<prefix>1", "<prefix>2", ...
StageId add_stage(Scenario& scenario, const std::string& name, const std::string& prefix,
                  int machines);

/// Adds a stage that is named by its number: the third is "s3", with machines "m3-1", "m3-2", ...
StageId add_numbered_stage(Scenario& scenario, int machines);

/// Draws `count` different integers from 0 to `size - 1`, in random order. `count` must not be
/// greater than `size`.
std::vector<int> draw_sample(int count, int size, Random& random);

/// Appends an operation to the part's `operations`, and returns the step that names it.
Step add_operation(Part& part, Operation operation);

/// Returns a one-off product, with its derived fields computed.
std::shared_ptr<const Product> make_product(std::vector<Part> parts);
/// Adds a named product with one part to the scenario, and returns it.
std::shared_ptr<const Product> add_product(Scenario& scenario, const std::string& name, Part part);

/// The uniform distribution of times from `low` to `high`, which are given in `unit`.
Distribution uniform_time(double low, double high, TimeUnit unit);

}  // namespace takt::generators
