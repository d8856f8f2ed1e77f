#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "node/storage/state_directory.h"

// The full check of the files that a computer has, for `takt journal check`.
namespace takt {

struct NodeCheck {
  enum class Result : std::uint8_t {
    ok,
    unused,    ///< It has no journal here, and needs none: it has not started, or uses a database.
    faulty,    ///< The files are whole, but the journal has a `JournalFault`.
    damaged,   ///< A file is damaged, or the journal is missing or an old copy.
    unusable,  ///< The journal cannot be opened, or is not one for this agent and this release.
  };

  std::string name;
  Result result = Result::ok;
  std::string problem;
  // The rows of a journal that is whole.
  std::uint64_t facts = 0;
  std::uint64_t events = 0;
  std::uint64_t past_orders = 0;

  bool has_passed() const { return result == Result::ok || result == Result::unused; }
};

std::string_view name_of(NodeCheck::Result result);

/// Reads all that the agent or driver `name` has stored. It changes nothing, and the process may be
/// running.
NodeCheck check_node(const StateDirectory& state, const std::string& name);

/// If an agent's journal is damaged, does what the agent would on finding that, and returns a
/// sentence about it. Otherwise the sentence is empty. It throws what `NodeDirectoryLock` and
/// `Journal` throw.
std::string salvage_node(const StateDirectory& state, const std::string& name);

}  // namespace takt
