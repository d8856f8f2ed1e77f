#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "shop/time.h"

// On the wall clock, each agent logs its own part of a trace in a directory of its own, and the
// emulation merges the logs afterwards. Each process writes a new file, so one that is killed
// spoils at most its own last entry. The files last for one run, and their format may change.

namespace takt {

struct TraceLogEntry {
  enum class Kind : std::uint8_t {
    sent,      ///< `data` is the frame of a letter.
    received,  ///< `data` is the sender's address.
    routing,   ///< `data` is a frame of effects, with routing records.
  };

  Kind kind = Kind::sent;
  Time time;  ///< In link time.
  /// Only for `received`: the `time` of the sender's entry. With the sender, it names the message.
  Time sent;
  std::string data;
};

/// Writes one process's entries, each with one system call, so that a kill loses none.
class TraceLog {
 public:
  /// A failure only ends the log, because the agent's work must not depend on it. `on_failure` is
  /// then called once, with the reason.
  TraceLog(const std::filesystem::path& directory,
           std::function<void(const std::string&)> on_failure);

  /// Returns the link time for a `sent` entry, which is later than that of the one before.
  Time next_send_time();
  void add(const TraceLogEntry& entry);

 private:
  void give_up();

  std::filesystem::path path_;
  std::ofstream file_;
  std::function<void(const std::string&)> on_failure_;
  Time last_send_;
};

/// Reads the entries of all the processes of one agent, oldest first.
class TraceLogReader {
 public:
  /// It throws `std::runtime_error` if a process could not write its whole log.
  explicit TraceLogReader(const std::filesystem::path& directory);

  /// Returns nothing at the end. It throws `std::system_error` if a file cannot be opened.
  std::optional<TraceLogEntry> next();

 private:
  std::vector<std::filesystem::path> unread_;  ///< The newest comes first.
  std::ifstream file_;
};

}  // namespace takt
