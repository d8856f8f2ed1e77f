#pragma once

#include <memory>
#include <vector>

#include "agents/host_services.h"

namespace takt {

/// Stands in for a coordinator that cannot write its journal, so that people can still look at the
/// shop. It starts from the last commit, and follows the other agents' best-effort messages. It
/// stores nothing and sends nothing to them, so to them the coordinator is down.
class ReadOnlyCoordinator {
 public:
  /// The storage must outlive it. It throws what the storage throws.
  ReadOnlyCoordinator(std::unique_ptr<Agent> agent, Storage& storage, Clocks now);

  /// Takes a packet, or a request for which `only_reads` is true. Returns the replies.
  std::vector<Reply> receive(Address from, Message& message, Clocks now);

 private:
  std::unique_ptr<Agent> agent_;
  ArchiveReader* archive_;
};

}  // namespace takt
