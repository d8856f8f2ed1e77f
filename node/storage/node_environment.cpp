#include "node/storage/node_environment.h"

#include <systemd/sd-daemon.h>

#include <csignal>

#include "formats/values.h"
#include "node/storage/journal.h"
#include "shop/text.h"

namespace takt {
namespace {

namespace fs = std::filesystem;

/// A deployed process creates its journal at its first start, so that no deployment can overwrite
/// one. If the lock file exists, this is not the first start.
NodeDirectory prepare_node_directory(const std::string& peer_name, const ClusterConfig& cluster,
                                     const StateDirectory& state) {
  if (!cluster.peers.contains(peer_name)) {
    std::vector<std::string> known;
    known.reserve(cluster.peers.size());
    for (const auto& [address, listed] : cluster.peers) known.push_back(address);
    throw unknown_name({}, "agent", peer_name, known);
  }
  NodeDirectory node_directory = state.node_directory(peer_name);
  if (!fs::exists(node_directory.path())) {
    throw InputError({node_directory.path()}, "there is no such folder; " + quote(peer_name) +
                                                  " runs on another computer, or is simulated");
  }
  if (!fs::exists(node_directory.path() / NodeDirectory::kLock) &&
      !fs::exists(node_directory.journal())) {
    const fs::path temporary = node_directory.journal().replace_extension(".new");
    Journal::create(temporary, peer_name);
    fs::rename(temporary, node_directory.journal());
  }
  return node_directory;
}

}  // namespace

NodeEnvironment::NodeEnvironment(const std::string& peer_name, const StateDirectory& state,
                                 bool fresh)
    : name(peer_name),
      cluster(state.cluster()),
      node_directory(prepare_node_directory(peer_name, cluster, state)),
      lock(node_directory, "agent " + quote(peer_name)),
      keys(node_directory.keys()) {
  // A file size limit must act like a full disk, and a closed log pipe must not kill the agent.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  if (keys.public_key != cluster.peers.at(name).key) {
    throw InputError({node_directory.path()},
                     "its secret key is not the one that shop.json lists for " + quote(name));
  }
  // A process that silently started with a new journal would lose its jobs, and nobody would know.
  const bool can_be_fenced = name.starts_with("machine/") || name.starts_with("controller/");
  if (fresh && !can_be_fenced)
    throw InputError({"--fresh"}, "only a machine can do without its journal");
  if (fresh) Journal::create(node_directory.journal(), name);
  if (fs::exists(node_directory.journal())) return;
  throw InputError({node_directory.journal()},
                   can_be_fenced
                       ? "the journal is missing; fence the machine, then start it with --fresh"
                       : "the journal is missing; put it back");
}

void run_as_service(EventLoop& loop) {
  sd_notify(0, "READY=1");
  if (std::uint64_t micros = 0; sd_watchdog_enabled(0, &micros) > 0) {
    loop.every(std::chrono::milliseconds(micros / 4000 + 1), [] { sd_notify(0, "WATCHDOG=1"); });
  }
  while (true) loop.run_until([] { return false; });
}

}  // namespace takt
