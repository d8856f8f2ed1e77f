#include "launch/deploy/key_rotation.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <utility>

#include "formats/values.h"
#include "node/storage/state_directory.h"

namespace takt {
namespace {

constexpr const char* kRetiredKeysFile = "retired.keys";

/// Other clients may have been added to the list. If the desk's secret key is lost, its public key
/// is taken to be the first, where the first deployment put it.
std::string& key_of_desk(const NodeDirectory& desk, std::vector<std::string>& clients) {
  try {
    const auto listed = std::ranges::find(clients, desk.keys().public_key);
    if (listed != clients.end()) return *listed;
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the key is lost
  }
  return clients.empty() ? clients.emplace_back() : clients.front();
}

}  // namespace

KeyRotation::KeyRotation(const std::vector<std::string>& names, std::filesystem::path directory,
                         const std::optional<ClusterConfig>& before)
    : names_(names.begin(), names.end()), directory_(std::move(directory)) {
  if (!before) {
    if (names.empty()) return;
    throw InputError({"--rotate-key"},
                     fmt::format("there is no deployment in '{}'; give the directory of the "
                                 "shop's deployment as --out",
                                 directory_.string()));
  }
  std::vector<std::string> known{"desk"};
  for (const auto& [address, listed] : before->peers) known.push_back(address);
  for (const std::string& name : names) {
    if (std::ranges::count(known, name) == 0)
      throw unknown_name({"--rotate-key"}, "deployed agent", name, known);
  }
  for (const auto& computer : std::filesystem::directory_iterator(directory_)) {
    std::ifstream file(computer.path() / "state" / kRetiredKeysFile);
    for (std::string key; file >> key;) retired_.insert(key);
  }
}

void KeyRotation::write(const Layout& layout, ClusterConfig& cluster) {
  for (const std::string& name : names_) {
    const NodeDirectory folder = folder_on(layout.computer_of(name), name, directory_);
    std::string& key =
        name == "desk" ? key_of_desk(folder, cluster.clients) : cluster.peers.at(name).key;
    if (!key.empty()) retired_.insert(key);
    key = folder.create().public_key;
  }
  if (retired_.empty()) return;
  for (const Computer& computer : layout.computers()) {
    NodeDirectory(directory_ / computer.name / "state")
        .write(kRetiredKeysFile, fmt::format("{}\n", fmt::join(retired_, "\n")));
  }
}

}  // namespace takt
