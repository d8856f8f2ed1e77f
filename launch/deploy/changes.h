#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/json.h"
#include "node/transport/cluster_config.h"
#include "node/wire/codec.h"

// Compares two deployments of one shop, and says what each difference means for its work.
namespace takt {

/// One difference. `before` is empty for something new, and `after` for something removed. Both are
/// empty if the values are too long to show, or may be secret.
struct Change {
  std::string subject;
  std::string before;
  std::string after;
  std::string effect;  ///< What happens to the work in progress, in whole sentences.
};

/// All the settings of one deployment. Those of an earlier one may lack any process.
struct DeployedSettings {
  ClusterConfig cluster;
  std::vector<AgentSettings> agents;
  /// Both maps are keyed by the address of the process.
  std::map<std::string, RuleSpec> controllers;
  std::map<std::string, WebSettings> pages;
};

/// Both must use the ids of `codec`, and `after` must have every agent of `before`. The version,
/// and where in its file a rule was written, do not count as differences.
std::vector<Change> list_changes(const DeployedSettings& before, const DeployedSettings& after,
                                 Codec& codec);

/// A line for each change. Neighbours with the same effect share its text.
std::string changes_text(const std::vector<Change>& changes);
Json changes_json(const std::vector<Change>& changes);

}  // namespace takt
