#pragma once

#include <string>
#include <vector>

#include "launch/deploy/changes.h"
#include "shop/scenario.h"

// Implements `takt deploy`, which writes the files that install a shop on its computers.
namespace takt {

struct DeployOptions {
  std::string directory;
  std::string program;                   ///< The absolute path of `takt` on the computers.
  std::vector<std::string> rotate_keys;  ///< The processes that get new keys.
  bool dry_run = false;                  ///< Whether to check and compare, and write nothing.
};

/// A summary of what `deploy_shop` has written, or would write.
struct Deployment {
  /// A web page, with the process and the computer that serve it.
  struct Page {
    std::string peer_name;
    std::string computer;
    std::string listen;
    std::string token_file;
    WebSettings web;
  };

  /// Each computer lists all the processes that it runs.
  std::vector<Computer> computers;
  /// The dashboard comes first, then the stations, and then the dashboard of a standby.
  std::vector<Page> pages;
  /// Remarks for the user on the rules that were kept from an earlier deployment, or were changed.
  std::vector<std::string> notes;
  std::uint64_t settings_version = 1;
  bool is_update = false;  ///< Whether there was an earlier deployment.
  std::vector<Change> changes;
  bool dry_run = false;

  /// Returns the summary for a person. `directory` is the one that `deploy_shop` was given.
  std::string text(const std::string& directory) const;
  std::string json() const;
};

/// Writes a folder for each computer, with its state directory, systemd units and install script.
/// Each folder has only that computer's secrets, and no journal.
///
/// If the directory has an earlier deployment, its keys, ports and clock are kept, so that the
/// running shop can be updated. Its routing rule may be kept too: see `keep_stored_routing`. The
/// version of the settings rises if anything has changed.
///
/// It throws `InputError`, before it writes anything, for invalid settings or for a change that
/// could strand work in progress. It throws `std::system_error` if it cannot write a file.
Deployment deploy_shop(Scenario scenario, const DeployOptions& options);

}  // namespace takt
