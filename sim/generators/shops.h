#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shop/scenario.h"

// The shop generators, for their table in generators.cpp, and what they share.

namespace takt::generators {

/// What a generator advises for whichever policy the user then chooses.
struct PolicyDefaults {
  std::optional<Duration> ctf_beta;
  std::string dispatch;  ///< for any routing but `priced`, where there is no goal
  std::string routing;   ///< in place of the default goal
  void (*adjust_policy)(Policy&) = nullptr;  ///< called once the user's policy has been read
};

// Each fills in a scenario as `Generate` describes.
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
/// For a generator that holds all its orders in memory.
inline constexpr int kMaxListedOrders = 1'000'000;

/// Adds a stage of new machines, which are called "<prefix>1", "<prefix>2", ...
StageId add_stage(Scenario& scenario, const std::string& name, const std::string& prefix,
                  int machines);

/// The same for the next stage by number: "s3", with the machines "m3-1", "m3-2", ...
StageId add_numbered_stage(Scenario& scenario, int machines);

/// `count` different whole numbers from 0 to `size` - 1, in random order.
std::vector<int> draw_sample(int count, int size, Random& random);

/// Appends an operation to the part's `operations`, and returns the step that names it.
Step add_operation(Part& part, Operation operation);

/// A derived product: one of a kind, or one that joins the catalogue.
std::shared_ptr<const Product> make_product(std::vector<Part> parts);
std::shared_ptr<const Product> add_product(Scenario& scenario, const std::string& name, Part part);

/// From `low` to `high` time units.
Distribution uniform_time(double low, double high, TimeUnit unit);

}  // namespace takt::generators
