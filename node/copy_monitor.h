#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "node/storage/state_directory.h"
#include "node/transport/mesh.h"

namespace takt {

/// If `node_directory` is that of a standby, it changes `cluster` so that the standby listens at
/// its own addresses. It throws `InputError` if `cluster` does not list that standby.
void take_standby_addresses(const std::string& name, const NodeDirectory& node_directory,
                            ClusterConfig& cluster);

/// Shows whether each standby is there and could take over. Both processes of an agent with a
/// standby report to the coordinator with each heartbeat. The reports are advice for people: no
/// takeover depends on them. Only the loop's thread may use it.
class CopyMonitor {
 public:
  /// What this process knows of its agent's lease.
  struct Lease {
    bool is_held = false;
    /// Why it could not take the lease if that were free. It is empty if it could.
    std::string problem;
  };

  /// `name` is this process's address. The services and the mesh must outlive it, and the loop must
  /// not run after it is destroyed.
  CopyMonitor(const Mesh::Services& services, Mesh& mesh, std::string name,
              const LinkTiming& timing, std::function<Lease()> lease);
  CopyMonitor(const CopyMonitor&) = delete;
  CopyMonitor& operator=(const CopyMonitor&) = delete;

  /// Call it for each message that arrives, also while standing by.
  void note_message(Address from, Time arrived);

  /// It is empty unless this process's agent has a standby.
  std::optional<CopyStatus> own_status() const;
  /// At the coordinator: if the answer has the shop's status, it adds both processes of each agent
  /// that has a standby.
  std::shared_ptr<const Answer> with_statuses(std::shared_ptr<const Answer> answer) const;

 private:
  struct Report {
    CopyStatus status;
    Time arrived;
  };

  std::vector<std::string> heard_peers(bool is_active) const;
  CopyStatus reported_status(const std::string& agent, const std::string& host) const;

  Mesh::Services services_;
  std::string name_;
  Duration silence_;
  std::function<Lease()> lease_;
  bool has_standby_;
  /// For each peer, the time in which its messages have come without a silence.
  std::map<Address, Interval> contact_;
  /// By agent and host.
  std::map<std::pair<std::string, std::string>, Report> reports_;
};

}  // namespace takt
