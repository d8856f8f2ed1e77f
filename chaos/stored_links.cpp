#include "chaos/stored_links.h"

#include <algorithm>

namespace takt {
namespace {

LinkCount count_at(const SimDisks& disks, Address owner, Address peer) {
  const auto* count = disks.at(owner).find<LinkCount>(peer);
  return count != nullptr ? *count : LinkCount();
}

}  // namespace

std::uint32_t fenced_epoch(const SimDisks& disks, Address agent) {
  const auto* fencing = disks.at(Address::coordinator()).find<Fencing>(agent);
  return fencing != nullptr ? fencing->epoch : 0;
}

bool is_fenced_unawares(const SimDisks& disks, Address agent) {
  const auto* identity = disks.at(agent).find<Identity>();
  return identity != nullptr && identity->epoch < fenced_epoch(disks, agent);
}

bool is_in_flight(const SimDisks& disks, Address from, Address to, std::uint32_t epoch,
                  std::uint64_t number) {
  const LinkCount received = count_at(disks, to, from);
  // Only one end of a link can be a machine, and machines have the highest addresses.
  return epoch >= fenced_epoch(disks, std::max(from, to)) &&
         (received.epoch != epoch || received.accepted < number);
}

bool is_in_flight(const SimDisks& disks, Address from, const Outgoing& message) {
  return is_in_flight(disks, from, message.to, count_at(disks, from, message.to).epoch,
                      message.number);
}

}  // namespace takt
