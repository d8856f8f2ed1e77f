#include "node/copy_monitor.h"

#include <fmt/core.h>

#include <algorithm>

#include "node/storage/database_settings.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Every message goes to both processes, so one that reaches only the active one shows a firewall
/// or a computer that does not know of the standby.
void check_reach(const CopyStatus& active, CopyStatus& standby) {
  if (active.state != CopyStatus::State::active || standby.state != CopyStatus::State::ready)
    return;
  for (const std::string& peer : active.hears) {
    if (std::ranges::count(standby.hears, peer) > 0) continue;
    standby.state = CopyStatus::State::not_ready;
    standby.problem = fmt::format(
        "the messages of {} do not reach it; check the network, and that the latest deployment is "
        "installed there",
        peer);
    return;
  }
}

}  // namespace

void take_standby_addresses(const std::string& name, const NodeDirectory& node_directory,
                            ClusterConfig& cluster) {
  const std::optional<DatabaseSettings> settings = stored_database_settings(node_directory);
  if (!settings || !settings->standby) return;
  const auto listed = cluster.standbys.find(name);
  if (listed == cluster.standbys.end() || listed->second.host != settings->host) {
    throw InputError({node_directory.path()},
                     fmt::format("the shop has no standby of {} on host {}; delete this folder, or "
                                 "install the latest deployment",
                                 quote(name), quote(settings->host)));
  }
  cluster.swap_with_standby(name);
}

CopyMonitor::CopyMonitor(const Mesh::Services& services, Mesh& mesh, std::string name,
                         const LinkTiming& timing, std::function<Lease()> lease)
    : services_(services),
      name_(std::move(name)),
      silence_(timing.silence),
      lease_(std::move(lease)),
      has_standby_(services.cluster->standbys.contains(name_)) {
  mesh.on_copy_status([this](CopyStatus status) {
    const auto listed = services_.cluster->standbys.find(status.agent);
    if (listed == services_.cluster->standbys.end() ||
        (status.host != listed->second.host && status.host != listed->second.main_host)) {
      return;
    }
    const std::pair copy{status.agent, status.host};
    reports_[copy] = {std::move(status), link_time()};
  });
  if (!has_standby_) return;
  services.loop->every(std::chrono::milliseconds(timing.beat.value().micros() / 1000),
                       [this, &mesh] { mesh.send(own_status().value()); });
}

void CopyMonitor::note_message(Address from, Time arrived) {
  if (!has_standby_) return;
  Interval& contact = contact_.try_emplace(from, Interval{arrived, arrived}).first->second;
  if (arrived - contact.to > silence_) contact.from = arrived;
  contact.to = arrived;
}

/// The two processes report at different moments. So the active one names only steady peers, and a
/// standby names all recent ones.
std::vector<std::string> CopyMonitor::heard_peers(bool is_active) const {
  const Time now = link_time();
  std::vector<std::string> peers;
  for (const auto& [peer, contact] : contact_) {
    const Duration age = now - contact.to;
    if (is_active ? age < silence_ && contact.length() >= silence_ : age < silence_ * 2)
      peers.push_back(peer.text(services_.codec->names()));
  }
  return peers;
}

std::optional<CopyStatus> CopyMonitor::own_status() const {
  if (!has_standby_) return std::nullopt;
  const Lease lease = lease_();
  const auto state = lease.is_held           ? CopyStatus::State::active
                     : lease.problem.empty() ? CopyStatus::State::ready
                                             : CopyStatus::State::not_ready;
  return CopyStatus{.agent = name_,
                    .host = services_.cluster->standbys.at(name_).main_host,
                    .state = state,
                    .problem = lease.is_held ? "" : lease.problem,
                    .hears = heard_peers(lease.is_held)};
}

CopyStatus CopyMonitor::reported_status(const std::string& agent, const std::string& host) const {
  if (agent == name_ && host == services_.cluster->standbys.at(name_).main_host)
    return own_status().value();
  const auto report = reports_.find({agent, host});
  if (report == reports_.end() || link_time() - report->second.arrived > silence_)
    return {.agent = agent, .host = host};
  return report->second.status;
}

std::shared_ptr<const Answer> CopyMonitor::with_statuses(
    std::shared_ptr<const Answer> answer) const {
  if (!answer->status || services_.cluster->standbys.empty()) return answer;
  auto fuller = std::make_shared<Answer>(*answer);
  for (const auto& [agent, standby] : services_.cluster->standbys) {
    CopyStatus first = reported_status(agent, std::min(standby.host, standby.main_host));
    CopyStatus second = reported_status(agent, std::max(standby.host, standby.main_host));
    check_reach(first, second);
    check_reach(second, first);
    for (CopyStatus* copy : {&first, &second}) {
      copy->hears.clear();
      fuller->status->copies.push_back(std::move(*copy));
    }
  }
  return fuller;
}

}  // namespace takt
