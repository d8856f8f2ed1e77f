#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "agents/clock_mapping.h"
#include "node/system/system_clock.h"

namespace takt {

/// The version of `shop.json` that is read and written.
inline constexpr int kClusterConfigFormat = 1;

/// Defines shop time, so that every process on every computer can calculate it.
struct ShopClock {
  /// Maps link time to shop time. Its link time is valid only during the boot `boot_id`.
  ClockMapping clock_mapping;
  /// The kernel's id for one boot of one computer. It is empty in a deployment.
  std::string boot_id;
  /// The system clock's time at the origin of `clock_mapping`.
  Duration since_1970;

  /// Returns a clock that stays at `shop` for the time `lead` from now, and then runs at `speed`.
  static ShopClock starting(Time shop, double speed, Duration lead);
  /// Returns the mapping for this computer's link time. It uses the system clock only if `boot_id`
  /// is not the current boot.
  ClockMapping local_mapping(const SystemClock& system_clock = {}) const;
  /// Whether shop time is the time of day, as in a deployment, and so changes when that is set.
  bool follows_system_clock() const { return boot_id.empty(); }
};

/// The cluster configuration of a live shop, which is stored as `shop.json`. It has no secrets.
struct ClusterConfig {
  struct Peer {
    /// Where the peer listens for messages.
    std::string endpoint;
    /// The public key that a connection must have to send messages as this peer.
    std::string key;
  };

  /// The second process of an agent, on another computer. It has the same key as the first.
  struct Standby {
    std::string host;
    /// The computer of the first process, whose endpoint is among the `peers`.
    std::string main_host;
    std::string endpoint;
    /// Only the coordinator's standby has these two.
    std::string desk;
    std::string dashboard;

    bool operator==(const Standby&) const = default;
  };

  std::string name;
  TimeUnit unit = TimeUnit::minute;
  /// The date of time 0, as in `Scenario::start`.
  std::optional<Duration> start;
  std::string time_zone;
  Duration start_fold;
  ShopClock clock;
  /// The agents and controllers, by address. The coordinator is always one of them.
  std::map<std::string, Peer> peers;
  /// The endpoint where the coordinator listens for requests.
  std::string desk;
  /// The public keys that may send requests.
  std::vector<std::string> clients;
  /// Where the dashboard listens, such as "127.0.0.1:8080". It is empty if there is no dashboard.
  std::string dashboard;
  /// By the agent's address. They have a file of their own, because release 0.1 refuses a
  /// `shop.json` with a key that it does not know.
  std::map<std::string, Standby> standbys;

  /// It throws `InputError` if the file is missing or invalid, or has a newer format.
  static ClusterConfig read(const std::string& path);
  std::string json() const;
  /// The same two for `standbys.json`.
  void read_standbys(const std::string& path);
  std::string standbys_json() const;

  /// Exchanges the two processes of an agent. The standby does this at its start, so that it
  /// listens where its agent is listed.
  void swap_with_standby(const std::string& address);

  const Peer& coordinator() const { return peers.at("coordinator"); }
};

}  // namespace takt
