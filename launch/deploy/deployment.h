#pragma once

#include <string>
#include <vector>

#include "shop/scenario.h"

// Implements `takt deploy`, which writes the files that install a shop on its computers.
namespace takt {

/// A summary of what `deploy_shop` has written.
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

  /// Returns the summary for a person. `directory` is the one that `deploy_shop` was given.
  std::string text(const std::string& directory) const;
  std::string json() const;
};

/// Writes a folder in `directory` for each computer, with its state directory, systemd units and
/// install script. Each folder has only that computer's secrets, and no journal. `program` is the
/// absolute path of `takt` on the computers.
///
/// If `directory` has an earlier deployment, its keys, ports and clock are kept, so that the
/// running shop can be updated. Its routing rule may be kept too: see `keep_stored_routing`. Only
/// the processes in `rotate_keys` get new keys.
///
/// It throws `InputError`, before it writes anything, for invalid settings or for a change that
/// could strand work in progress. It throws `std::system_error` if it cannot write a file.
Deployment deploy_shop(Scenario scenario, const std::string& directory, const std::string& program,
                       const std::vector<std::string>& rotate_keys);

}  // namespace takt
