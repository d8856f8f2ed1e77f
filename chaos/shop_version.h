#pragma once

#include <map>
#include <memory>
#include <vector>

#include "coordinator/settings/agent_settings.h"

namespace takt {

/// One deployment of a trial's shop. It differs from the trial's scenario in its rules, in which
/// machines serve which stages, or by lacking the last stage or the last machines. So an id means
/// the same in every version.
class ShopVersion {
 public:
  /// Every stage must have a machine, and the stages together must have the first machines of the
  /// scenario, with no gap. The scenario must outlive the version. `before` is null for a first
  /// deployment.
  ShopVersion(const Scenario& scenario, std::vector<Stage> stages, Policy policy,
              const ShopVersion* before = nullptr);
  /// The shop as the scenario describes it.
  explicit ShopVersion(const Scenario& scenario)
      : ShopVersion(scenario, scenario.plant.stages, scenario.policy) {}

  /// The scenario that a person would deploy.
  const Scenario& scenario() const { return deployed_; }
  const std::vector<Stage>& stages() const { return deployed_.plant.stages; }
  const std::map<Address, AgentSettings>& settings() const { return settings_; }
  bool has(Address agent) const { return settings_.contains(agent); }

  /// Returns a product of the trial's scenario as this version makes it, or null if it lacks one of
  /// the product's stages. A machine that is new in a stage can do all of that stage's operations.
  std::shared_ptr<const Product> fit(const std::shared_ptr<const Product>& product) const;

 private:
  void fit(Operation& operation) const;

  const Scenario* original_;
  Scenario deployed_;
  std::map<Address, AgentSettings> settings_;
};

}  // namespace takt
