#include "node/storage/key_watcher.h"

#include <fmt/format.h>

#include <utility>
#include <vector>

#include "node/system/log.h"
#include "shop/input_error.h"

namespace takt {
namespace {

constexpr std::chrono::milliseconds kKeyPollInterval{250};

}  // namespace

KeyWatcher::KeyWatcher(EventLoop& loop, std::string name, NodeDirectory node_directory,
                       KeyPair keys, ClusterConfig& cluster, Handler handler)
    : name_(std::move(name)),
      node_directory_(std::move(node_directory)),
      state_(node_directory_.path().parent_path()),
      cluster_(&cluster),
      handler_(std::move(handler)),
      keys_(std::move(keys)) {
  loop.every(kKeyPollInterval, [this] { poll(); });
}

void KeyWatcher::poll() {
  std::error_code missing;
  const std::array written{
      last_write_time(state_.path() / StateDirectory::kClusterConfig, missing),
      last_write_time(node_directory_.path() / NodeDirectory::kSecretKey, missing)};
  if (std::exchange(written_, written) == written) return;
  try {
    take_up(ClusterConfig::read(state_.path() / StateDirectory::kClusterConfig),
            node_directory_.keys());
  } catch (const InputError& error) {
    log_line(fmt::format("{}: it keeps the keys that it has, because {}", name_, error.what()));
  }
}

void KeyWatcher::take_up(ClusterConfig listed, const KeyPair& own) {
  // The two files are not replaced at one moment, so its own key changes only when they agree.
  if (listed.peers[name_].key == own.public_key) {
    keys_ = own;
  } else {
    log_line(name_ + ": it keeps its key until shop.json and secret.key have the same one");
    listed.peers.erase(name_);
  }
  std::vector<std::string> changed;
  for (auto& [address, peer] : cluster_->peers) {
    const auto found = listed.peers.find(address);
    if (found != listed.peers.end() &&
        std::exchange(peer.key, found->second.key) != found->second.key) {
      changed.push_back(address);
    }
  }
  if (std::exchange(cluster_->clients, listed.clients) != listed.clients)
    changed.emplace_back("desk");
  if (changed.empty()) return;
  handler_(keys_);
  log_line(fmt::format("{}: it now uses the new key of {}", name_, fmt::join(changed, ", ")));
}

}  // namespace takt
