#include "launch/deploy/stored_settings.h"

#include <fmt/core.h>

#include <algorithm>

#include "node/controllers/driver_settings.h"
#include "node/http/web_settings.h"
#include "node/storage/settings_file.h"
#include "shop/text.h"

namespace takt {
namespace {

AgentSettings read_agent_settings(const std::string& peer_name, const NodeDirectory& folder,
                                  Codec& codec) {
  std::string reason = "they are for another agent";
  try {
    AgentSettings settings = codec.decode_settings(read_settings_file(folder));
    if (address_of(settings).text(codec.names()) == peer_name &&
        rules_of(settings).agents_may_die())
      return settings;
  } catch (const WireError& error) {
    reason = error.what();
  } catch (const InputError&) {
    reason = "it is damaged or unreadable";
  }
  throw InputError({folder.path() / NodeDirectory::kSettings},
                   fmt::format("the settings and rules cannot be read from this file: {}; put back "
                               "the copy from its computer, or remove the file",
                               reason));
}

/// A file that cannot be read is replaced like any other, so it counts as a change.
RuleSpec read_stored_controller(const NodeDirectory& folder) {
  try {
    return stored_controller(folder);
  } catch (const InputError&) {
    return {"unreadable"};
  }
}

}  // namespace

DeployedSettings read_stored_settings(const ClusterConfig& cluster, const FindNodeDirectory& find,
                                      Codec& codec) {
  DeployedSettings stored{cluster};
  for (const auto& [name, peer] : cluster.peers) {
    const NodeDirectory folder = find(name);
    const std::filesystem::path path = folder.path() / NodeDirectory::kSettings;
    if (name.starts_with("controller/")) {
      stored.controllers[name] = read_stored_controller(folder);
    } else if (std::filesystem::exists(path)) {
      stored.agents.insert(name == "coordinator" ? stored.agents.begin() : stored.agents.end(),
                           read_agent_settings(name, folder, codec));
    }
    stored.pages[name] = stored_web_settings(folder);
  }
  return stored;
}

std::optional<int> stored_station_port(const NodeDirectory& folder) {
  constexpr std::string_view kLoopback = "127.0.0.1:";
  for (const Parameter& parameter : read_stored_controller(folder).parameters) {
    if (parameter.key != "listen" || !parameter.value.starts_with(kLoopback)) continue;
    const auto port = parse_integer(parameter.value.substr(kLoopback.size()));
    if (port && *port > 0 && *port <= UINT16_MAX) return static_cast<int>(*port);
  }
  return std::nullopt;
}

void check_secret_key(const std::string& peer_name, const NodeDirectory& folder,
                      const std::vector<std::string>& public_keys) {
  const std::filesystem::path path = folder.path() / "secret.key";
  std::string_view fault = "is not the one that the shop knows";
  try {
    if (std::ranges::count(public_keys, folder.keys().public_key) > 0) return;
  } catch (const InputError&) {
    fault = std::filesystem::exists(path) ? "is damaged" : "is missing";
  }
  throw InputError(
      {path}, fmt::format("the secret key of {} {}; copy it back from /var/lib/takt/{} on its "
                          "computer, or replace it with --rotate-key {}",
                          quote(peer_name), fault, folder.path().filename().string(), peer_name));
}

}  // namespace takt
