#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "agents/clock_mapping.h"

namespace takt {

/// The version of `shop.json` that is read and written.
inline constexpr int kClusterConfigFormat = 1;

/// The shop's clock, as every process can work it out.
struct ShopClock {
  ClockMapping clock_mapping;  ///< in the link time of...
  std::string boot_id;         ///< ...this start of this computer
  Duration since_1970;         ///< the system's clock at the pace's origin

  /// It stands at `shop` for `lead`, and then runs.
  static ShopClock starting(Time shop, double speed, Duration lead);
  /// In this computer's link time. Only after a restart, or on another computer, does that take a
  /// look at the system's clock; so a later step of that clock does no harm.
  ClockMapping local_mapping() const;
};

/// All that is public about a shop on the wall clock: `shop.json`.
struct ClusterConfig {
  struct Peer {
    std::string endpoint;  ///< where it listens for letters
    std::string key;       ///< the only one that may speak for it
  };

  std::string name;
  TimeUnit unit = TimeUnit::minute;
  std::optional<Duration> start;  ///< as a scenario's
  std::string time_zone;
  ShopClock clock;
  std::map<std::string, Peer> parties;  ///< agents and controllers, by address
  std::string desk;                     ///< where the coordinator listens for requests
  std::vector<std::string> clients;     ///< the keys that may make them
  std::string dashboard;                ///< as "127.0.0.1:8080"; empty for none

  /// It throws `InputError`.
  static ClusterConfig read(const std::string& path);
  std::string json() const;

  const Peer& coordinator() const { return parties.at("coordinator"); }
};

}  // namespace takt
