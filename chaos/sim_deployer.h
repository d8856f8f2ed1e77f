#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "chaos/sim_cluster.h"

namespace takt {

/// A simulated person who changes the scenario and deploys it again while the shop works. The
/// agents get the new settings one at a time, in a random order.
class SimDeployer {
 public:
  /// Starts a process, which then reads its new settings.
  using Restart = std::function<void(SimProcess&)>;

  /// The cluster and the result must outlive it.
  SimDeployer(SimCluster& cluster, Random random, Restart restart, TrialResult& result);

  /// It may install a shop that lacks the last stage or the last machine. Call it before the agents
  /// start. A later `redeploy`, or else `complete_shop`, adds what is missing.
  void deploy_part_of_shop();
  /// Deploys a random change, which every agent has by the link time `until`. It does nothing while
  /// the last change is still being installed.
  void redeploy(Time until);
  /// Adds what the shop still lacks, at once.
  void complete_shop();

 private:
  /// What the next version is made from.
  struct Draft {
    std::vector<Stage> stages;
    Policy policy;
  };

  Draft draft() const { return {latest_->stages(), latest_->scenario().policy}; }
  // These change the draft. They return what they did, or nothing if that was not possible.
  std::optional<std::string> draw_change(Draft& draft);
  std::optional<std::string> change_rules(Draft& draft);
  std::optional<std::string> change_machine(Draft& draft, bool joins, bool leaves);
  std::optional<std::string> add_what_is_missing(Draft& draft) const;
  void roll_out(Draft draft, const std::string& change, Time until);
  void install(Address agent);

  SimCluster* cluster_;
  const Scenario* scenario_;
  Random random_;
  Restart restart_;
  TrialResult* result_;
  std::shared_ptr<const ShopVersion> latest_;
  Time installed_by_;
  bool has_own_rules_ = true;
};

}  // namespace takt
