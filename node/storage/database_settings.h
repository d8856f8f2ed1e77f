#pragma once

#include <optional>
#include <string>

#include "node/storage/state_directory.h"
#include "shop/input_error.h"
#include "shop/time.h"

namespace takt {

/// Says in which PostgreSQL database an agent keeps its journal. It contains no secret.
struct DatabaseSettings {
  /// An agent keeps its journal in the database exactly if its node directory has this file.
  static constexpr const char* kFile = "database.json";
  static constexpr Duration kDefaultLease = kSecond * 3;
  static constexpr Duration kShortestLease = kMillisecond * 500;
  static constexpr Duration kLongestLease = kMinute * 10;

  /// A connection string or a URI of libpq.
  std::string connection;
  /// It may be empty. A relative path starts at the node directory.
  std::string password_file;
  Duration lease = kDefaultLease;
  /// Keeps the shops of one database apart. It must never change.
  std::string shop;
  /// Names this copy of the agent, in the lease and in the logs.
  std::string host;
  /// A standby does not make the agent's first journal. It waits until the main copy has.
  bool standby = false;
};

/// Returns nothing if there is no such file. It throws `InputError` if the file is invalid.
std::optional<DatabaseSettings> stored_database_settings(
    const NodeDirectory& node_directory, const std::string& file = DatabaseSettings::kFile);
/// It throws `std::system_error`.
void store_database_settings(const NodeDirectory& node_directory, const DatabaseSettings& settings,
                             const std::string& file = DatabaseSettings::kFile);

/// Throws `InputError` if libpq cannot parse `text`, or if it has a password. The error does not
/// repeat the text.
void check_connection_string(const std::string& text, const SourceLocation& location);

}  // namespace takt
