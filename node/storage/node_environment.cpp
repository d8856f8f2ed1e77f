#include "node/storage/node_environment.h"

#include <algorithm>
#include <csignal>

#include "formats/values.h"
#include "node/storage/file_checksums.h"
#include "node/storage/journal.h"
#include "node/storage/journal_files.h"
#include "node/storage/postgres/journal_move.h"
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
  verify_file_checksums(state, node_directory);
  if (!fs::exists(node_directory.path() / NodeDirectory::kLock) &&
      !has_journal_files(node_directory.journal()) &&
      !postgres::has_journal_in_database(node_directory)) {
    Journal::create(node_directory.journal(), peer_name);
  }
  return node_directory;
}

bool is_unusable_journal(const std::string& path, const std::string& owner) {
  try {
    return std::ranges::any_of(Journal(path, owner).facts(),
                               [](const FactRow& row) { return row.key.kind == kFaultRowKind; });
  } catch (const JournalDamage&) {
    return true;
  }
}

void start_with_empty_journal(const std::string& path, const std::string& owner) {
  // A process that silently started with a new journal would lose its jobs, and nobody would know.
  if (!owner.starts_with("machine/") && !owner.starts_with("controller/")) {
    throw InputError({"--fresh"},
                     "only a machine can do without its journal; start this agent without that "
                     "option, and use takt recover");
  }
  if (is_unusable_journal(path, owner)) {
    Journal::replace(path, owner, "damaged");
  } else {
    Journal::create(path, owner);
  }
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
  record_file_checksums(state, node_directory);
  if (fresh) start_with_empty_journal(node_directory.journal(), name);
}

}  // namespace takt
