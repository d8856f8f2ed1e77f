#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "agents/pace.h"

namespace takt {

/// The version of `shop.json` that is read and written.
inline constexpr int kRosterFormat = 1;

/// The shop's clock, as every process can work it out.
struct ShopClock {
  Pace pace;            ///< in the link time of...
  std::string boot_id;  ///< ...this start of this computer
  Duration since_1970;  ///< the system's clock at the pace's origin

  /// It stands at `shop` for `lead`, and then runs.
  static ShopClock starting(Time shop, double speed, Duration lead);
  /// In this computer's link time. Only after a restart, or on another computer, does that take a
  /// look at the system's clock; so a later step of that clock does no harm.
  Pace local_pace() const;
};

/// All that is public about a shop on the wall clock: `shop.json`.
struct Roster {
  struct Party {
    std::string endpoint;  ///< where it listens for letters
    std::string key;       ///< the only one that may speak for it
  };

  std::string name;
  TimeUnit unit = TimeUnit::minute;
  std::optional<Duration> start;  ///< as a scenario's
  std::string time_zone;
  ShopClock clock;
  std::map<std::string, Party> parties;  ///< agents and controllers, by address
  std::string desk;                      ///< where the coordinator listens for requests
  std::vector<std::string> clients;      ///< the keys that may make them
  std::string dashboard;                 ///< as "127.0.0.1:8080"; empty for none

  /// It throws `InputError`.
  static Roster read(const std::string& path);
  std::string json() const;

  const Party& coordinator() const { return parties.at("coordinator"); }
};

}  // namespace takt
